control c(inout bit<8> x) {
    apply {
        for (bit<128> i = 0x10000000000000000; i != 1; i = 1) x = 1;
    }
}

control Block(inout bit<8> x);
package Top(Block b);
Top(c()) main;
