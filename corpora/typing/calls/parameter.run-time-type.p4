// error: type.parameter.run-time-type
#include <core.p4>

extern E {
    E();
}

action a(E e) { }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
