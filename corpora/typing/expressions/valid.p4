// Operators, casts and braces. Each assertion states a value that the specification fixes.
#include <core.p4>

enum bit<8> Code { Zero = 0, Five = 5 }
type bit<8> Port;

struct Pair {
    bit<8> a;
    bool b;
}

header H {
    bit<8> f;
    bit<8> g;
}

const Pair PAIR = { b = true, a = 3 };
const Pair BLANK = ...;
const tuple<bit<4>, Pair> NESTED = { 9, { 1, ... } };
const string GREETING = "hello, " ++ "world";

const bool _wraps = static_assert(8w250 + 10 == 4 && 8w3 - 4 == 255 && -8w1 == 255);
const bool _signed = static_assert(8s127 + 1 == -128 && 2s3 == -1 && (8s1 << 7) < 0);
const bool _saturates = static_assert(8w250 |+| 10 == 255 && -8s100 |-| 100 == -128);
const bool _shifts = static_assert(8w1 << 256 == 0 && -8s2 >> 9 == -1 && -5 >> 1 == -3);
const bool _divides = static_assert(7 / 2 == 3 && 7 % 4 == 3 && 8w9 / 2 == 4);
const bool _joins = static_assert(4w1 ++ -4s1 == 0x1f && -4s1 ++ 4w0 == -16);
const bool _slices = static_assert((-2)[3:0] == 14 && (8w0xa5)[4+:4] == 10);
const bool _bitwise = static_assert((8w12 & 10 | 1) ^ ~8w0 == 246);
const bool _casts = static_assert((int<8>)8w255 == -1 && (int<16>)-8s1 == -1 && (bool)1);
const bit<8> SIX = Code.Five + 1;
const bool _chooses = static_assert((1 < 2 ? 3 : 4) == 3 && (int)4w15 + 1 == 16);
const bit<8> PARTS = PAIR.a + BLANK.a + NESTED[1].a;

parser p(packet_in packet, out H[2] stack) {
    state start {
        packet.extract(stack.next);
        transition select(stack.last.f, stack.lastIndex) {
            (0, 0): start;
            default: accept;
        }
    }
}

control c() {
    apply {
        H[2] stack = { { 1, 2 }, {#} };
        bit<8> x = stack[0].f;
        Port port = (Port)1;
        error cause = error.NoMatch;
        x[x[1:0]+:4] = (x >> x)[3:0];
        stack[x].setValid();
        stack.push_front(1);
        if (stack[0] == { g = 1, f = 2 } || !stack[1].isValid()) {
            x = port == (Port)x ? (bit<8>)stack.size : stack[0].minSizeInBytes();
        }
    }
}

control Block();
package Top(Block b);
Top(c()) main;
