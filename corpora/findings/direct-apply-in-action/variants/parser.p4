parser P1() {
    state start {
        transition accept;
    }
}

struct S { }
struct M { }

control C() {
    action act() {
        P1.apply();
    }
    apply { }
}
