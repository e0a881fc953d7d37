typedef bit T1;
struct S<T> { }

S<T1> f() {
    return {};
}
