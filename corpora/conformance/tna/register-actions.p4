// execute runs the body of an action on one cell. A cell with no initial value is undefined.
// rule: call.abstract-method
// rule: tna.register-action
// rule: tna.register
// rule: tna.unspecified.register
#include "prelude.h"

struct pair_t { bit<8> last; bit<8> total; }

INGRESS(Test) {
    Register<pair_t, bit<1>>(2, { 0x55, 0 }) pairs;
    RegisterAction<pair_t, bit<1>, bit<8>>(pairs) swap = {
        void apply(inout pair_t cell, out bit<8> before) {
            before = cell.last;
            cell.last = h.data.b;
            cell.total = cell.total + 1;
        }
    };
    Register<bit<8>, bit<1>>(2) bare;
    apply {
        tm.ucast_egress_port = 1;
        h.data.c = swap.execute(h.data.a[0:0]);
        if (h.data.a == 0) { bare.write(0, 0x77); } else { h.data.d = bare.read(0); }
    }
}

Pipeline(ParseData(), Test(), EmitAll(), ParseEgress(), Pass(), EmitAgain()) pipe;
Switch(pipe) main;
