control c() {
    apply {
        bit x;
        x /= 0;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
