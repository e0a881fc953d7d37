parser p() {
    value_set<bit>(1) vs;
    state start {
        transition select(vs) {
            default: accept;
        }
    }
}
