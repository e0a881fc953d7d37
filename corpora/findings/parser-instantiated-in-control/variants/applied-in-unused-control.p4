parser P() { state start { } }
control Unused() { apply { P.apply(); } }

control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
