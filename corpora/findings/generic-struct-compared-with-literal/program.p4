struct S<T> { T f; }

control c(inout bit<8> x) {
    apply {
        S<bit<8>> s = { x };
        if (s == { f = 1 }) x = 2;
    }
}

control Block(inout bit<8> x);
package Top(Block b);
Top(c()) main;
