struct S<T> { T f; }

action c() {
    S<bit> s;
    if (s == { f = 1 });
}
