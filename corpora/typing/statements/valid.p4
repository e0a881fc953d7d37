// Declarations, assignments, branches and loops.
#include <core.p4>

enum Colour { Red, Green }

header H {
    bit<8> f;
}

bit<8> weight(in Colour colour) {
    switch (colour) {
        Colour.Red: {
            return 1;
        }
        default: {}
    }
    return 2;
}

control c() {
    action a() {}
    table t {
        actions = { a; }
    }
    apply {
        const bit<8> LIMIT = 4;
        bit<8> sum = weight(Colour.Green);
        H[2] stack;
        for (bit<8> i = 0; i < LIMIT; i += 1) {
            if (i == 1) {
                continue;
            }
            sum <<= 1;
        }
        for (bit<8> i in 1 .. LIMIT) {
            sum[3:0] |+|= i[3:0];
        }
        for (H h in stack) {
            if (!h.isValid()) {
                break;
            }
        }
        switch (sum) {
            1:
            LIMIT: {
                return;
            }
        }
        switch (t.apply().action_run) {
            a: {
                sum = 0;
                exit;
            }
        }
    }
}

control Block();
package Top(Block b);
Top(c()) main;
