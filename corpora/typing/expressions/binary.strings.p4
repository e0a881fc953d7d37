// error: type.binary.strings
#include <core.p4>

control c() {
    apply {
        const string s = "eight" ++ 8w8;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
