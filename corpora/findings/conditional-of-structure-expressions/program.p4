struct S { bit f; }
extern bool coin();

action c() {
    S s = coin() ? { f = 1 } : { f = 1 };
}
