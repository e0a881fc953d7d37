// A MathUnit sees only the four leading bits of its input: 19 squared comes out as 18 squared.
// rule: tna.math-unit
#include "prelude.h"

INGRESS(Test) {
    Register<bit<16>, bit<1>>(1, 0) cell;
    MathUnit<bit<16>>(MathOp_t.SQR, 1) square;
    RegisterAction<bit<16>, bit<1>, bit<16>>(cell) compute = {
        void apply(inout bit<16> value, out bit<16> result) {
            value = square.execute(h.x.v);
            result = value;
        }
    };
    apply {
        tm.ucast_egress_port = 1;
        h.x = { (bit<16>) h.data.a };
        h.x.v = compute.execute(0);
    }
}

Pipeline(ParseData(), Test(), EmitAll(), ParseEgress(), Pass(), EmitAgain()) pipe;
Switch(pipe) main;
