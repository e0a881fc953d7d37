#include <core.p4>

const bit<8> ONE = 1;
extern bit<8> next();

control c() {
    apply {
        switch (next()) {
            ONE: { }
            1: { }
        }
    }
}

control Block();
package Top(Block b);
Top(c()) main;
