header H { }
struct S { H[1][1] a; }

control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
