parser P() {
    state start { }
}

control c() {
    P() i;
    apply { }
}

control Block();
package Top(Block b);
Top(c()) main;
