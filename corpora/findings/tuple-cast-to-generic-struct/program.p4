struct S<T> { T a; }

control c(inout bit<8> x) {
    apply {
        S<bit<8>> s = (S<bit<8>>){ 1 };
        x = s.a;
    }
}

control Block(inout bit<8> x);
package Top(Block b);
Top(c()) main;
