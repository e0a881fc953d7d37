header H { }

H[true] fn(in H[1] v) {
    return v;
}

control c(inout H[1] s) {
    apply {
        s = fn(s);
    }
}

control Block(inout H[1] s);
package Top(Block b);
Top(c()) main;
