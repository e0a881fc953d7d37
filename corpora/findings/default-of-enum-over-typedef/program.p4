typedef bit<8> T;
enum T E { A = 1 }
struct S { E e; }

control c(out S s) {
    apply {
        s = ...;
    }
}

control Block(out S s);
package Top(Block b);
Top(c()) main;
