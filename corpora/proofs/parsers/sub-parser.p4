// Past the thesis: a stack, lookahead, a varbit, and a loop of any length inside a sub-parser.
#include <core.p4>

header tag_t { bit<1> more; bit<7> id; }
header option_t { bit<6> kind; bit<2> words; }
header body_t { varbit<48> bits; }
struct headers_t { tag_t[3] tags; option_t option; body_t body; }

parser Flat(packet_in pkt, out headers_t h) {
    state start {
        pkt.extract(h.tags.next);
        transition select(h.tags.last.more) { 1: start; 0: option; }
    }
    state option {
        pkt.extract(h.option);
        pkt.extract(h.body, (bit<32>) h.option.words * 16);
        transition select(h.option.kind) { 0: accept; default: option; }
    }
}

parser Options(packet_in pkt, out option_t option, out body_t body) {
    state start {
        transition select(pkt.lookahead<bit<6>>()) { 0: last; default: skipped; }
    }
    state skipped {
        pkt.advance(8 + (bit<32>) pkt.lookahead<option_t>().words * 16);
        transition start;
    }
    state last {
        pkt.extract(option);
        pkt.extract(body, (bit<32>) option.words * 16);
        transition accept;
    }
}

parser Nested(packet_in pkt, out headers_t h) {
    Options() options;
    state start {
        transition select(pkt.lookahead<bit<1>>()) { 1: more; 0: last; }
    }
    state more {
        pkt.extract(h.tags.next);
        transition start;
    }
    state last {
        pkt.extract(h.tags.next);
        options.apply(pkt, h.option, h.body);
        transition accept;
    }
}
