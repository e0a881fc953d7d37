control c(inout bit<8> x) {
    apply {
        x = false || 1;
    }
}

control Block(inout bit<8> x);
package Top(Block b);
Top(c()) main;
