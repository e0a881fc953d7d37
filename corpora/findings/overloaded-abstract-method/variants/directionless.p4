extern E { abstract void f(); abstract void f(bool b); }

control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
