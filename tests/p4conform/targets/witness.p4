// One body for each fault of the faulty compiler, chosen by the first byte.
#include <core.p4>
#include <v1model.p4>

header h_t { bit<8> op; bit<8> a; bit<8> b; }
header e_t { int<8> v; }
struct H { h_t h; e_t[3] stack; }
struct M {}

parser P(packet_in p, out H hdr, inout M m, inout standard_metadata_t s) {
    state start {
        p.extract(hdr.h);
        transition select(hdr.h.op) {
            0x21: first;
            0x20 &&& 0xf0: second;
            0x30: checked;
            0x40 &&& 0xf0: stack;
            default: accept;
        }
    }
    state first { hdr.h.a = 1; transition accept; }
    state second { hdr.h.a = 2; transition accept; }
    state checked { verify(hdr.h.a == 0, error.NoMatch); hdr.h.b = 1; transition accept; }
    state stack {
        p.extract(hdr.stack.next);
        p.extract(hdr.stack.next);
        p.extract(hdr.stack.next);
        transition accept;
    }
}

control I(inout H hdr, inout M m, inout standard_metadata_t s) {
    register<bit<8>>(4) cells;
    action set(bit<8> value) { hdr.h.a = value; }
    action stop() { exit; }
    table stopping {
        key = { hdr.h.a: exact; }
        actions = { stop; }
        const entries = { 1: stop(); }
    }
    table masks {
        key = { hdr.h.b: ternary; }
        actions = { set; }
        const entries = { 0x13 &&& 0xff: set(1); 0x10 &&& 0xf0: set(2); }
        default_action = set(3);
    }
    table prefixes {
        key = { hdr.h.b: lpm; }
        actions = { set; }
        const entries = { 0x10 &&& 0xf0: set(1); }
    }
    table ranges {
        key = { hdr.h.b: range; }
        actions = { set; }
        const entries = { 1 .. 5: set(1); }
    }
    apply {
        bit<8> a = hdr.h.a;
        bit<8> b = hdr.h.b;
        switch (hdr.h.op) {
            0x01: { hdr.h.a = a ^ b; }
            0x02: { hdr.h.a = a - b; }
            0x03: { if (a < b) { hdr.h.a = 0; } }
            0x04: { if (a >= b) { hdr.h.a = 0; } }
            0x05: { if (a == 1 && b == 1) { hdr.h.a = 0; } }
            0x06: { hdr.h.a = (bit<8>) (((int<8>) a) >> 1); }
            0x07: { hdr.h.a = a |+| b; }
            0x08: { hdr.h.a = (bit<8>) ((int<8>) a |+| (int<8>) b); }
            0x09: { hdr.h.a = (a + b) >> 1; }
            0x0a: { hdr.h.a = a >> b; }
            0x0b: { stopping.apply(); hdr.h.a = 0; }
            0x0c: { masks.apply(); }
            0x0d: { prefixes.apply(); }
            0x0e: { if (ranges.apply().hit) { hdr.h.b = 0; } }
            0x0f: { cells.write((bit<32>) b, a); cells.read(hdr.h.b, 0); }
            0x40: { hdr.stack[1].setInvalid(); }
            0x41: { hdr.stack.push_front(1); }
            0x42: { hdr.stack.pop_front(2); }
            0x43: { hdr.stack[0].v = hdr.stack[1].v >> 1; }
        }
    }
}

control E(inout H hdr, inout M m, inout standard_metadata_t s) { apply {} }
control None(inout H hdr, inout M m) { apply {} }
control D(packet_out p, in H hdr) { apply { p.emit(hdr); } }
V1Switch(P(), None(), I(), E(), None(), D()) main;
