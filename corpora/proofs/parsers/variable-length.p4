// Up to two IP options of 0 to 6 bytes. `Timestamps` has states of its own for option 0x44.
#include <core.p4>

header value_t { bit<48> bits; }
header kind_t { bit<8> kind; bit<8> length; }
header stamp_t { bit<8> pointer; bit<4> overflow; bit<4> flags; bit<32> time; }
struct generic_t { kind_t kind0; value_t value0; kind_t kind1; value_t value1; }
struct stamps_t { kind_t kind0; value_t value0; stamp_t stamp0; kind_t kind1; value_t value1; stamp_t stamp1; }

parser Generic(packet_in pkt, out generic_t h) {
    state start {
        pkt.extract(h.kind0);
        transition select(h.kind0.kind, h.kind0.length) {
            (0, 0): accept;
            (1, 0): accept;
            (_, 1): value0_1;
            (_, 2): value0_2;
            (_, 3): value0_3;
            (_, 4): value0_4;
            (_, 5): value0_5;
            (_, 6): value0_6;
        }
    }
    state value0_1 {
        h.value0 = { (bit<48>) pkt.lookahead<bit<8>>() };
        pkt.advance(8);
        transition option1;
    }
    state value0_2 {
        h.value0 = { (bit<48>) pkt.lookahead<bit<16>>() };
        pkt.advance(16);
        transition option1;
    }
    state value0_3 {
        h.value0 = { (bit<48>) pkt.lookahead<bit<24>>() };
        pkt.advance(24);
        transition option1;
    }
    state value0_4 {
        h.value0 = { (bit<48>) pkt.lookahead<bit<32>>() };
        pkt.advance(32);
        transition option1;
    }
    state value0_5 {
        h.value0 = { (bit<48>) pkt.lookahead<bit<40>>() };
        pkt.advance(40);
        transition option1;
    }
    state value0_6 {
        h.value0 = { (bit<48>) pkt.lookahead<bit<48>>() };
        pkt.advance(48);
        transition option1;
    }
    state option1 {
        pkt.extract(h.kind1);
        transition select(h.kind1.kind, h.kind1.length) {
            (0, 0): accept;
            (1, 0): accept;
            (_, 1): value1_1;
            (_, 2): value1_2;
            (_, 3): value1_3;
            (_, 4): value1_4;
            (_, 5): value1_5;
            (_, 6): value1_6;
        }
    }
    state value1_1 {
        h.value1 = { (bit<48>) pkt.lookahead<bit<8>>() };
        pkt.advance(8);
        transition accept;
    }
    state value1_2 {
        h.value1 = { (bit<48>) pkt.lookahead<bit<16>>() };
        pkt.advance(16);
        transition accept;
    }
    state value1_3 {
        h.value1 = { (bit<48>) pkt.lookahead<bit<24>>() };
        pkt.advance(24);
        transition accept;
    }
    state value1_4 {
        h.value1 = { (bit<48>) pkt.lookahead<bit<32>>() };
        pkt.advance(32);
        transition accept;
    }
    state value1_5 {
        h.value1 = { (bit<48>) pkt.lookahead<bit<40>>() };
        pkt.advance(40);
        transition accept;
    }
    state value1_6 {
        h.value1 = { (bit<48>) pkt.lookahead<bit<48>>() };
        pkt.advance(48);
        transition accept;
    }
}

parser Timestamps(packet_in pkt, out stamps_t h) {
    state start {
        pkt.extract(h.kind0);
        transition select(h.kind0.kind, h.kind0.length) {
            (0, 0): accept;
            (1, 0): accept;
            (0x44, 6): stamp0;
            (_, 1): value0_1;
            (_, 2): value0_2;
            (_, 3): value0_3;
            (_, 4): value0_4;
            (_, 5): value0_5;
            (_, 6): value0_6;
        }
    }
    state stamp0 {
        pkt.extract(h.stamp0);
        h.value0 = { h.stamp0.pointer ++ h.stamp0.overflow ++ h.stamp0.flags ++ h.stamp0.time };
        transition option1;
    }
    state value0_1 {
        h.value0 = { (bit<48>) pkt.lookahead<bit<8>>() };
        pkt.advance(8);
        transition option1;
    }
    state value0_2 {
        h.value0 = { (bit<48>) pkt.lookahead<bit<16>>() };
        pkt.advance(16);
        transition option1;
    }
    state value0_3 {
        h.value0 = { (bit<48>) pkt.lookahead<bit<24>>() };
        pkt.advance(24);
        transition option1;
    }
    state value0_4 {
        h.value0 = { (bit<48>) pkt.lookahead<bit<32>>() };
        pkt.advance(32);
        transition option1;
    }
    state value0_5 {
        h.value0 = { (bit<48>) pkt.lookahead<bit<40>>() };
        pkt.advance(40);
        transition option1;
    }
    state value0_6 {
        h.value0 = { (bit<48>) pkt.lookahead<bit<48>>() };
        pkt.advance(48);
        transition option1;
    }
    state option1 {
        pkt.extract(h.kind1);
        transition select(h.kind1.kind, h.kind1.length) {
            (0, 0): accept;
            (1, 0): accept;
            (0x44, 6): stamp1;
            (_, 1): value1_1;
            (_, 2): value1_2;
            (_, 3): value1_3;
            (_, 4): value1_4;
            (_, 5): value1_5;
            (_, 6): value1_6;
        }
    }
    state stamp1 {
        pkt.extract(h.stamp1);
        h.value1 = { h.stamp1.pointer ++ h.stamp1.overflow ++ h.stamp1.flags ++ h.stamp1.time };
        transition accept;
    }
    state value1_1 {
        h.value1 = { (bit<48>) pkt.lookahead<bit<8>>() };
        pkt.advance(8);
        transition accept;
    }
    state value1_2 {
        h.value1 = { (bit<48>) pkt.lookahead<bit<16>>() };
        pkt.advance(16);
        transition accept;
    }
    state value1_3 {
        h.value1 = { (bit<48>) pkt.lookahead<bit<24>>() };
        pkt.advance(24);
        transition accept;
    }
    state value1_4 {
        h.value1 = { (bit<48>) pkt.lookahead<bit<32>>() };
        pkt.advance(32);
        transition accept;
    }
    state value1_5 {
        h.value1 = { (bit<48>) pkt.lookahead<bit<40>>() };
        pkt.advance(40);
        transition accept;
    }
    state value1_6 {
        h.value1 = { (bit<48>) pkt.lookahead<bit<48>>() };
        pkt.advance(48);
        transition accept;
    }
}
