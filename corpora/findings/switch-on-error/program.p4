#include <core.p4>

control c(in error e, inout bit<8> x) {
    apply {
        switch (e) {
            error.NoError: {
                x = 1;
            }
        }
    }
}

control Block(in error e, inout bit<8> x);
package Top(Block b);
Top(c()) main;
