extern E {
    E();
}

control c() {
    E() e;
    apply {
        e.E();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
