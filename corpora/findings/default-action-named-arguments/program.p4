action a(in bit x, bit data) { }

control c() {
    table t {
        actions = { a(1); }
        default_action = a(data = 1, x = 1);
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
