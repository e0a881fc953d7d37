control c(in bit<8> x, in int<4> offset, out bit<4> y) {
    apply {
        y = x[offset +: 4];
    }
}

control Block(in bit<8> x, in int<4> offset, out bit<4> y);
package Top(Block b);
Top(c()) main;
