// Keys, bound actions, defaults, entries and priorities.
#include <core.p4>

match_kind { optional }

control c() {
    bit<8> x = 1;
    bit<8> y = 2;
    action set(inout bit<8> target, bit<8> value) {
        target = value;
    }
    action rest() {}
    table routes {
        key = {
            x: exact;
            y: lpm;
        }
        actions = {
            set(y);
            @defaultonly rest;
        }
        const entries = {
            (1, 0x80 &&& 0xc0): set(y, 1);
            (1, 7): set(y, 2);
        }
        const default_action = rest;
        size = 16;
    }
    table rules {
        key = {
            x + y: ternary @name("sum");
            y[3:0]: optional;
        }
        actions = { set(x); }
        largest_priority_wins = false;
        priority_delta = 10;
        entries = {
            const priority = 5: (1 &&& 3, 2): set(x, 1);
            (2, 0 &&& 0): set(x, 2);
        }
    }
    apply {
        if (routes.apply().miss) {
            rules.apply();
        }
    }
}

control Block();
package Top(Block b);
Top(c()) main;
