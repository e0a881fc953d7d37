void copy<T>(out T a, in T b) {
    a = b;
}

action go(out bit<8> x) {
    copy(x, 8w1);
}

control c(inout bit<8> x) {
    apply {
        go(x);
    }
}

control Block(inout bit<8> x);
package Top(Block b);
Top(c()) main;
