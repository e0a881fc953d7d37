header H { bit<8> a; }
header_union U { H h; }
extern void use<T>(in T x);

control c() {
    apply {
        U u;
        u.h = { 1 };
        use({ u });
    }
}

control Block();
package Top(Block b);
Top(c()) main;
