control c() {
    apply {
        int<8> x = (int<8>)16w1;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
