bit f() { }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
