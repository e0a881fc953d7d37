control C1() { apply { } }

control C() {
    action act() {
        C1.apply();
    }
    apply { }
}
