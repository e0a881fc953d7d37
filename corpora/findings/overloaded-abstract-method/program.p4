#include <core.p4>

extern E {
    abstract void f();
    abstract void f(in bool b);
}

control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
