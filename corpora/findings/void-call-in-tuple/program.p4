void fn() { }
extern void f<T>(in T x);

control c() {
    apply {
        f({ fn() });
    }
}

control Block();
package Top(Block b);
Top(c()) main;
