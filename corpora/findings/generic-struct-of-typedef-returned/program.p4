typedef bit<8> B;
struct S<T> { T a; }

S<B> f() {
    return { 1 };
}

control c(inout bit<8> x) {
    apply {
        x = f().a;
    }
}

control Block(inout bit<8> x);
package Top(Block b);
Top(c()) main;
