extern void f(inout bit x);

control c() {
    apply {
        bit x;
        f(x << 0);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
