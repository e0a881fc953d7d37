// error: type.method.built-in
#include <core.p4>

struct S { }

control c() {
    apply {
        S s;
        bool b = s.isValid();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
