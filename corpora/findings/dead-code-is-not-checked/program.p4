control c() {
    apply {
        bit x;
        if (false) x = true;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
