control c() {
    apply {
        int[1] x;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
