extern void f<T>(in T x);

control c() {
    apply {
        f({#});
    }
}

control Block();
package Top(Block b);
Top(c()) main;
