// error: type.for.collection
#include <core.p4>

control c() {
    apply {
        for (bit<8> i in 16w0 .. 16w3) { }
    }
}

control Block();
package Top(Block b);
Top(c()) main;
