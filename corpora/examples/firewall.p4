// A stateful firewall for TNA on a sliding-window Bloom filter, after the design in Mengying Pan's
// thesis. A packet from outside gets in only if its reverse flow went out a short while ago.
//
// The filter has four panes of three rows. At any time one pane is being cleaned, one slot for
// each packet, and the pane that was cleaned before it takes the insertions. A query asks all but
// the one being cleaned. The panes rotate after every STEP falling edges of one bit of the clock,
// so a flow is remembered for at least two steps and at most three.
//
// That holds while traffic is dense: a packet in every half-period of the clock bit, and at least
// as many packets in a step as a row has slots.
#include <core.p4>
#include <tna.p4>

#ifndef INDEX_WIDTH
#define INDEX_WIDTH 3
#endif
#ifndef CLOCK_BIT
#define CLOCK_BIT 10
#endif
#ifndef STEP
#define STEP 4
#endif

const bit<16> INSIDE = 0x8070;  // 128.112.0.0/16
const PortId_t INSIDE_PORT = 1;
const PortId_t OUTSIDE_PORT = 2;

typedef bit<INDEX_WIDTH> index_t;
enum bit<2> Operation { Idle = 0, Clean = 1, Insert = 2, Query = 3 }

header ethernet_t { bit<48> destination; bit<48> source; bit<16> ether_type; }
header ipv4_t { bit<96> rest; bit<32> source; bit<32> destination; }
struct headers_t { ethernet_t ethernet; ipv4_t ipv4; }
struct empty_t { }

struct slots_t { index_t first; index_t second; index_t third; }
struct clock_t { bit<16> high; bit<16> edges; }

control Row(in Operation operation, in index_t slot, inout bit<8> found) {
    Register<bit<8>, index_t>(1 << INDEX_WIDTH, 0) cells;
    RegisterAction<bit<8>, index_t, bit<8>>(cells) clean_cell = {
        void apply(inout bit<8> cell) { cell = 0; }
    };
    RegisterAction<bit<8>, index_t, bit<8>>(cells) set_cell = {
        void apply(inout bit<8> cell) { cell = 1; }
    };
    RegisterAction<bit<8>, index_t, bit<8>>(cells) read_cell = {
        void apply(inout bit<8> cell, out bit<8> result) { result = cell; }
    };

    action clean() { clean_cell.execute(slot); }
    action insert() { set_cell.execute(slot); }
    action query() { found = read_cell.execute(slot); }
    table operate {
        key = { operation : exact; }
        actions = { clean; insert; query; NoAction; }
        const entries = {
            Operation.Clean : clean();
            Operation.Insert : insert();
            Operation.Query : query();
        }
        const default_action = NoAction();
    }
    apply { operate.apply(); }
}

control Pane(in Operation operation, in slots_t hashed, in index_t sweep, inout bool member) {
    Row() first;
    Row() second;
    Row() third;
    apply {
        slots_t slots = hashed;
        if (operation == Operation.Clean) { slots = { sweep, sweep, sweep }; }
        bit<8> in_first = 0;
        bit<8> in_second = 0;
        bit<8> in_third = 0;
        first.apply(operation, slots.first, in_first);
        second.apply(operation, slots.second, in_second);
        third.apply(operation, slots.third, in_third);
        if (in_first == 1 && in_second == 1 && in_third == 1) { member = true; }
    }
}

control Filter(in Operation request, in bit<64> flow, in bit<48> now, out bool member) {
    CRCPolynomial<bit<32>>(0x04C11DB7, true, false, false, 0, 0xFFFFFFFF) crc32;
    CRCPolynomial<bit<32>>(0x1EDC6F41, true, false, false, 0, 0xFFFFFFFF) crc32c;
    CRCPolynomial<bit<32>>(0xA833982B, true, false, false, 0, 0xFFFFFFFF) crc32d;
    Hash<index_t>(HashAlgorithm_t.CUSTOM, crc32) first_hash;
    Hash<index_t>(HashAlgorithm_t.CUSTOM, crc32c) second_hash;
    Hash<index_t>(HashAlgorithm_t.CUSTOM, crc32d) third_hash;

    Register<bit<32>, bit<1>>(1, 0) packets;
    RegisterAction<bit<32>, bit<1>, bit<32>>(packets) count_packet = {
        void apply(inout bit<32> count, out bit<32> before) {
            before = count;
            count = count + 1;
        }
    };

    // `high` is the clock bit as last seen, and `edges` counts its falls around one rotation.
    Register<clock_t, bit<1>>(1, { 0, 0 }) clock;
    RegisterAction<clock_t, bit<1>, bit<16>>(clock) see_high = {
        void apply(inout clock_t time, out bit<16> edges) {
            time.high = 1;
            edges = time.edges;
        }
    };
    RegisterAction<clock_t, bit<1>, bit<16>>(clock) see_low = {
        void apply(inout clock_t time, out bit<16> edges) {
            if (time.high != 0) {
                if (time.edges == 4 * STEP - 1) { time.edges = 0; }
                else { time.edges = time.edges + 1; }
            }
            time.high = 0;
            edges = time.edges;
        }
    };

    bit<16> edges;
    Operation for_0;
    Operation for_1;
    Operation for_2;
    Operation for_3;
    action assign(Operation a, Operation b, Operation c, Operation d) {
        for_0 = a;
        for_1 = b;
        for_2 = c;
        for_3 = d;
    }
#define DURING(n) n * STEP .. (n + 1) * STEP - 1
#define ROLES(a, b, c, d) assign(Operation.a, Operation.b, Operation.c, Operation.d)
    table roles {
        key = { request : exact; edges : range; }
        actions = { assign; }
        const entries = {
            (Operation.Insert, DURING(0)) : ROLES(Clean, Idle, Idle, Insert);
            (Operation.Insert, DURING(1)) : ROLES(Insert, Clean, Idle, Idle);
            (Operation.Insert, DURING(2)) : ROLES(Idle, Insert, Clean, Idle);
            (Operation.Insert, DURING(3)) : ROLES(Idle, Idle, Insert, Clean);
            (Operation.Query, DURING(0)) : ROLES(Clean, Query, Query, Query);
            (Operation.Query, DURING(1)) : ROLES(Query, Clean, Query, Query);
            (Operation.Query, DURING(2)) : ROLES(Query, Query, Clean, Query);
            (Operation.Query, DURING(3)) : ROLES(Query, Query, Query, Clean);
        }
        const default_action = ROLES(Idle, Idle, Idle, Idle);
    }

    Pane() pane_0;
    Pane() pane_1;
    Pane() pane_2;
    Pane() pane_3;

    apply {
        slots_t hashed;
        hashed.first = first_hash.get(flow);
        hashed.second = second_hash.get(flow);
        hashed.third = third_hash.get(flow);
        index_t sweep = (index_t) count_packet.execute(0);
        if (now[CLOCK_BIT:CLOCK_BIT] == 1) { edges = see_high.execute(0); }
        else { edges = see_low.execute(0); }
        roles.apply();

        bool in_0 = false;
        bool in_1 = false;
        bool in_2 = false;
        bool in_3 = false;
        pane_0.apply(for_0, hashed, sweep, in_0);
        pane_1.apply(for_1, hashed, sweep, in_1);
        pane_2.apply(for_2, hashed, sweep, in_2);
        pane_3.apply(for_3, hashed, sweep, in_3);
        if (in_0 || in_1 || in_2 || in_3) { member = true; } else { member = false; }
    }
}

parser Parse(packet_in pkt, out headers_t hdr, out empty_t meta,
             out ingress_intrinsic_metadata_t intrinsic) {
    state start {
        pkt.extract(intrinsic);
        pkt.advance(PORT_METADATA_SIZE);
        pkt.extract(hdr.ethernet);
        transition select(hdr.ethernet.ether_type) { 0x0800: ipv4; }
    }
    state ipv4 {
        pkt.extract(hdr.ipv4);
        transition accept;
    }
}

control Firewall(inout headers_t hdr, inout empty_t meta, in ingress_intrinsic_metadata_t intrinsic,
                 in ingress_intrinsic_metadata_from_parser_t from_parser,
                 inout ingress_intrinsic_metadata_for_deparser_t for_deparser,
                 inout ingress_intrinsic_metadata_for_tm_t for_tm) {
    Filter() filter;
    apply {
        Operation request;
        bit<64> flow;
        if (hdr.ipv4.source[31:16] == INSIDE) {
            request = Operation.Insert;
            flow = hdr.ipv4.destination ++ hdr.ipv4.source;
            for_tm.ucast_egress_port = OUTSIDE_PORT;
        } else {
            request = Operation.Query;
            flow = hdr.ipv4.source ++ hdr.ipv4.destination;
            for_tm.ucast_egress_port = INSIDE_PORT;
        }
        bool solicited;
        filter.apply(request, flow, intrinsic.ingress_mac_tstamp, solicited);
        if (request == Operation.Query && !solicited) { for_deparser.drop_ctl = 1; }
        for_tm.bypass_egress = 1;
    }
}

control Deparse(packet_out pkt, inout headers_t hdr, in empty_t meta) {
    apply { pkt.emit(hdr); }
}

parser NoParse(packet_in pkt, out empty_t hdr, out empty_t meta,
               out egress_intrinsic_metadata_t intrinsic) {
    state start {
        pkt.extract(intrinsic);
        transition accept;
    }
}
control NoEgress(inout empty_t hdr, inout empty_t meta) { apply { } }
control NoDeparse(packet_out pkt, inout empty_t hdr, in empty_t meta) { apply { } }

Pipeline(Parse(), Firewall(), Deparse(), NoParse(), NoEgress(), NoDeparse()) pipe;
Switch(pipe) main;
