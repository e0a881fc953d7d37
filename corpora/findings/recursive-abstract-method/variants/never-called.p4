extern E { E(); abstract void f(); }
control c() { E() e = { void f() { this.f(); } }; apply { } }
control Block();
package Top(Block b);
Top(c()) main;
