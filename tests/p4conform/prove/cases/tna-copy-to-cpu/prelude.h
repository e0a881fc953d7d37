// What the TNA tests share. Each macro opens a block that a test may declare for itself.
//
// Both default parsers extract their intrinsic metadata and then `data`.
#include <core.p4>
#include <tna.p4>

header data_t { bit<8> a; bit<8> b; bit<8> c; bit<8> d; }
header word_t { bit<16> v; }
struct headers_t { data_t data; word_t x; word_t y; }
struct meta_t { bit<16> note; MirrorId_t session; }

#define PARSER(NAME) parser NAME(packet_in pkt, out headers_t h, out meta_t m, \
    out ingress_intrinsic_metadata_t intrinsic)
#define INGRESS(NAME) control NAME(inout headers_t h, inout meta_t m, \
    in ingress_intrinsic_metadata_t intrinsic, in ingress_intrinsic_metadata_from_parser_t from_parser, \
    inout ingress_intrinsic_metadata_for_deparser_t for_deparser, \
    inout ingress_intrinsic_metadata_for_tm_t tm)
#define DEPARSER(NAME) control NAME(packet_out pkt, inout headers_t h, in meta_t m, \
    in ingress_intrinsic_metadata_for_deparser_t for_deparser)
#define EGRESS(NAME) control NAME(inout headers_t h, inout meta_t m, \
    in egress_intrinsic_metadata_t intrinsic, in egress_intrinsic_metadata_from_parser_t from_parser, \
    inout egress_intrinsic_metadata_for_deparser_t for_deparser, \
    inout egress_intrinsic_metadata_for_output_port_t for_port)
#define EGRESS_DEPARSER(NAME) control NAME(packet_out pkt, inout headers_t h, in meta_t m, \
    in egress_intrinsic_metadata_for_deparser_t for_deparser)

PARSER(ParseData) {
    state start {
        pkt.extract(intrinsic);
        pkt.advance(PORT_METADATA_SIZE);
        pkt.extract(h.data);
        transition accept;
    }
}
parser ParseEgress(packet_in pkt, out headers_t h, out meta_t m, out egress_intrinsic_metadata_t intrinsic) {
    state start {
        pkt.extract(intrinsic);
        pkt.extract(h.data);
        transition accept;
    }
}
DEPARSER(EmitAll) { apply { pkt.emit(h); } }
EGRESS(Pass) { apply { } }
EGRESS_DEPARSER(EmitAgain) { apply { pkt.emit(h); } }
