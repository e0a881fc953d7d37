#include <v1model.p4>

struct S<T> { T x; }

action In() {
    S<bit<8>> p = (S<bit<8>>){ 1 };
}
