#include <core.p4>

void nothing() { }

control c() {
    apply {
        bool b = nothing() == nothing();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
