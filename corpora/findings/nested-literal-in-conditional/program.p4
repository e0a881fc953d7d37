struct I { bit<8> a; }
struct S { I i; }

control c(in bool keep, inout S s) {
    apply {
        s = keep ? s : { i = { a = 1 } };
    }
}

control Block(in bool keep, inout S s);
package Top(Block b);
Top(c()) main;
