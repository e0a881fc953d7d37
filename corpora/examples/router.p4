// An IPv4 router for v1model: longest-prefix routes, then a next hop's port and addresses.
#include <core.p4>
#include <v1model.p4>

header ethernet_t { bit<48> destination; bit<48> source; bit<16> ether_type; }
header ipv4_t {
    bit<4> version;
    bit<4> ihl;
    bit<8> diffserv;
    bit<16> total_length;
    bit<16> identification;
    bit<3> flags;
    bit<13> fragment_offset;
    bit<8> ttl;
    bit<8> protocol;
    bit<16> checksum;
    bit<32> source;
    bit<32> destination;
}
struct headers_t { ethernet_t ethernet; ipv4_t ipv4; }
struct meta_t { bit<16> next_hop; }

error { NotPlainIPv4 }

#define CHECKSUMMED_FIELDS { \
    hdr.ipv4.version, hdr.ipv4.ihl, hdr.ipv4.diffserv, hdr.ipv4.total_length, \
    hdr.ipv4.identification, hdr.ipv4.flags, hdr.ipv4.fragment_offset, \
    hdr.ipv4.ttl, hdr.ipv4.protocol, hdr.ipv4.source, hdr.ipv4.destination }

parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.ethernet);
        transition select(hdr.ethernet.ether_type) {
            0x0800: ipv4;
            default: accept;
        }
    }
    state ipv4 {
        pkt.extract(hdr.ipv4);
        verify(hdr.ipv4.version == 4 && hdr.ipv4.ihl == 5, error.NotPlainIPv4);
        transition accept;
    }
}

control Verify(inout headers_t hdr, inout meta_t meta) {
    apply {
        verify_checksum(hdr.ipv4.isValid(), CHECKSUMMED_FIELDS, hdr.ipv4.checksum, HashAlgorithm.csum16);
    }
}

control Route(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
    action drop() { mark_to_drop(sm); }
    action via(bit<16> next_hop) { meta.next_hop = next_hop; }
    action forward(bit<9> port, bit<48> source, bit<48> destination) {
        sm.egress_spec = port;
        hdr.ethernet.source = source;
        hdr.ethernet.destination = destination;
        hdr.ipv4.ttl = hdr.ipv4.ttl - 1;
    }

    table routes {
        key = { hdr.ipv4.destination : lpm; }
        actions = { via; drop; }
        const default_action = drop();
        size = 131072;
    }
    table next_hops {
        key = { meta.next_hop : exact; }
        actions = { forward; drop; }
        const default_action = drop();
        size = 65536;
    }

    apply {
        if (!hdr.ipv4.isValid() || sm.parser_error != error.NoError || sm.checksum_error == 1
            || hdr.ipv4.ttl <= 1) {
            drop();
            return;
        }
        switch (routes.apply().action_run) {
            via: { next_hops.apply(); }
        }
    }
}

control Pass(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

control Update(inout headers_t hdr, inout meta_t meta) {
    apply {
        update_checksum(hdr.ipv4.isValid(), CHECKSUMMED_FIELDS, hdr.ipv4.checksum, HashAlgorithm.csum16);
    }
}

control Deparse(packet_out pkt, in headers_t hdr) { apply { pkt.emit(hdr); } }

V1Switch(Parse(), Verify(), Route(), Pass(), Update(), Deparse()) main;
