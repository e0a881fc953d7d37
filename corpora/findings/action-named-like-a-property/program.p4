control c() {
    action size() { }
    table t {
        actions = { size; }
        size = 1;
        default_action = size;
    }
    apply { }
}
