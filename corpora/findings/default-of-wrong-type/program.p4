void f(bit x = true) { }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
