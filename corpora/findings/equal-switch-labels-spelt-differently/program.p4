#include <core.p4>

extern bit<8> next();

control c() {
    apply {
        switch (next()) {
            (bit<8>)1:
            1:
        }
    }
}

control Block();
package Top(Block b);
Top(c()) main;
