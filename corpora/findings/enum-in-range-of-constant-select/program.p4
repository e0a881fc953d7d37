#include <v1model.p4>

enum bit<8> E { A = 1 }

parser P() {
    state start {
        transition select(8w1) {
            E.A .. 1: accept;
        }
    }
}
