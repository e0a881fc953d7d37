control c() {
    apply {
        for (bit x in (bit<8>[2]){ 1, 2 });
    }
}

control Block();
package Top(Block b);
Top(c()) main;
