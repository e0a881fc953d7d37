control C() { apply { } }

control c() {
    C() a;
    C() b;
    apply {
        bool same = a == b;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
