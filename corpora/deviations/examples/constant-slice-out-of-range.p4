control c() {
    apply {
        bit<8> x = 8w1[8:1];
    }
}

control Block();
package Top(Block b);
Top(c()) main;
