#include <core.p4>

control C(bool p) {
    apply {
        static_assert(p);
    }
}
