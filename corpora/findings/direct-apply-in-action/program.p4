control Inner() { apply { } }

control c() {
    action act() {
        Inner.apply();
    }
    apply {
        act();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
