// error: type.name.value
#include <core.p4>

action a() { }

control c() {
    apply {
        bool b = a == a;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
