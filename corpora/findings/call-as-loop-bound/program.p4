extern bit<8> next();

control c() {
    apply {
        for (bit<8> i in 0 .. next());
    }
}

control Block();
package Top(Block b);
Top(c()) main;
