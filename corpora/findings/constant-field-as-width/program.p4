struct S { bit a; }

action c() {
    bit<(((S){ 1 }).a)> x;
}
