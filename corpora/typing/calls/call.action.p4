// error: type.call.action
#include <core.p4>

action a() { }

void f() {
    a();
}

control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
