extern void f(inout bit<8> x);

control c(inout int<8> x) {
    apply {
        f(x[7:0]);
    }
}

control Block(inout int<8> x);
package Top(Block b);
Top(c()) main;
