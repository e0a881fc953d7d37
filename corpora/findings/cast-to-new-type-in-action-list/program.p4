type bit<8> id_t;

control c(inout bit<8> x) {
    action go(in id_t p) {
        x = (bit<8>)p;
    }
    table t {
        actions = { go((id_t)x); }
        default_action = go((id_t)x);
    }
    apply {
        t.apply();
    }
}

control Block(inout bit<8> x);
package Top(Block b);
Top(c()) main;
