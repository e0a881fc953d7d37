extern void f<T>(in T x);

action c() {
    f({#});
}
