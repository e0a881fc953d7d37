control d(inout bit<8> x)(bit<1> k) {
    apply {
        switch ((bit<2>)k) {
            0: {
                x = 1;
            }
        }
    }
}

control c(inout bit<8> x) {
    d(1) i;
    apply {
        i.apply(x);
    }
}

control Block(inout bit<8> x);
package Top(Block b);
Top(c()) main;
