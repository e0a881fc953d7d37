// Overloads, named, default and optional arguments, inference, instances and abstract methods.
#include <core.p4>

header H {
    bit<8> f;
}

header Options {
    varbit<32> data;
}

extern void note(string text);
extern void note<T>(string text, in T data);
extern void split(in bit<8> whole, out bit<4> high, @optional out bit<4> low);

extern Cell<T> {
    Cell(T initial);
    Cell(T initial, bool shared);
    T read();
    abstract T update(in T old);
}

T first<T>(in T a, in T b) {
    return a;
}

bit<8> scaled(in bit<8> x, in bit<8> factor = 2) {
    if (x == 0) {
        return 1;
    } else {
        return x * factor;
    }
}

action store(inout bit<8> target, bit<8> value) {
    target = value;
}

parser fixed_part(packet_in packet, out H h) {
    state start {
        packet.extract(h);
        verify(h.f != 0, error.NoMatch);
        transition accept;
    }
}

parser whole(packet_in packet, out H h, out Options options) {
    state start {
        fixed_part.apply(packet, h);
        packet.extract(options, (bit<32>)packet.lookahead<H>().f);
        transition accept;
    }
}

control writer(packet_out packet, in H h) {
    apply {
        packet.emit(h);
    }
}

control adder(inout bit<8> x)(bit<8> amount) {
    apply {
        x = x + amount;
    }
}

control c() {
    adder(amount = 3) add_three;
    Cell(8w1) cell = {
        bit<8> update(in bit<8> old) {
            return old + this.read();
        }
    };
    apply {
        bit<8> x = first(cell.read(), 8w2);
        x = first<bit<8>>(x, 1);
        x = scaled(factor = 3, x = scaled(x));
        split(x, _);
        store(x, x);
        add_three.apply(x);
        note("plain");
        note("with data", { x, true });
    }
}

control Block();
package Top(Block b);
Top(c()) main;
