// error: type.switch.action-label
#include <core.p4>

action a() { }
action b() { }

control c() {
    table t {
        actions = { a; }
    }
    apply {
        switch (t.apply().action_run) {
            b: { }
        }
    }
}

control Block();
package Top(Block b);
Top(c()) main;
