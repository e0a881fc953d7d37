// What the conformance tests share. A test replaces the blocks that it is about.
//
// The default parser extracts `data`, the first four bytes. The deparser emits every valid header
// in the order of `headers_t`, and the packet leaves on port 0. A test may define MORE_HEADERS and
// META as lists of further fields before it includes this file. With NO_PORT, nothing sets the port.
#include <core.p4>
#include <v1model.p4>

#ifndef MORE_HEADERS
#define MORE_HEADERS
#endif
#ifndef META
#define META
#endif

header byte_t { bit<8> v; }
header data_t { bit<8> a; bit<8> b; bit<8> c; bit<8> d; }
struct headers_t { byte_t status; data_t data; byte_t x; byte_t y; MORE_HEADERS }
struct meta_t { META }

parser ParseData(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
#ifndef NO_PORT
        sm.egress_spec = 0;
#endif
        pkt.extract(h.data);
        transition accept;
    }
}

// The ingress of parser tests: puts a byte that names the parser's error in front of the packet.
control ReportError(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        if (sm.parser_error == error.NoError) { h.status = { 0xE0 }; }
        else if (sm.parser_error == error.PacketTooShort) { h.status = { 0xE1 }; }
        else if (sm.parser_error == error.NoMatch) { h.status = { 0xE2 }; }
        else if (sm.parser_error == error.StackOutOfBounds) { h.status = { 0xE3 }; }
        else if (sm.parser_error == error.HeaderTooShort) { h.status = { 0xE4 }; }
        else { h.status = { 0xEF }; }
    }
}

control Pass(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) { apply { } }
control NoChecksum(inout headers_t h, inout meta_t m) { apply { } }
control EmitAll(packet_out pkt, in headers_t h) { apply { pkt.emit(h); } }
