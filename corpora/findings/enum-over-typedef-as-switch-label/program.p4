#include <core.p4>

typedef bit<8> Byte;
enum Byte E { R = 1 }

control c(inout Byte x) {
    apply {
        switch (x) {
            E.R: {
                x = 2;
            }
        }
    }
}

control Block(inout Byte x);
package Top(Block b);
Top(c()) main;
