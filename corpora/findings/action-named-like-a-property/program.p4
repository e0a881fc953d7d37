control c() {
    action size() { }
    table t {
        actions = { size; }
        size = 1;
        default_action = size;
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
