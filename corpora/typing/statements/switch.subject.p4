// error: type.switch.subject
#include <core.p4>

control c() {
    apply {
        bool b = true;
        switch (b) {
            true: { }
        }
    }
}

control Block();
package Top(Block b);
Top(c()) main;
