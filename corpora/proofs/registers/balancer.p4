// The load balancer of P4K: packets go to ports 0 and 1 in turn, as balancer.stf says.
// `sent` counts them, so that an invariant can speak of the whole stream.
#include "../frame.h"

control Main(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    register<bit<1>>(1) turn;
    register<bit<64>>(2) sent;
    bit<1> now;
    action balance(bit<9> port, bit<1> next) {
        sm.egress_spec = port;
        turn.write(0, next);
    }
    table choose { key = { now : exact; } actions = { balance; } default_action = balance(511, 0); }
    apply {
        bit<64> count;
        turn.read(now, 0);
        choose.apply();
        assert(sm.egress_spec <= 1);
        sent.read(count, (bit<32>) sm.egress_spec);
        sent.write((bit<32>) sm.egress_spec, count + 1);
    }
}

SWITCH(Main);
