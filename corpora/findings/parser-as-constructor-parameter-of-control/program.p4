parser Inner();
control C()(Inner p) { apply { } }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
