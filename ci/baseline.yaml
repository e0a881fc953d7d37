# Findings that do not fail a run. `accept` and `--update-baseline` add to this file.
version: 2
findings:
- key: 'bmv2 portability: unspecified.copy-out.reject'
  status: portability
  title: What bmv2 sends is left open by unspecified.copy-out.reject
  targets:
  - bmv2:docker
  std: p4-16
  program: |
    #include <core.p4>
    #include <v1model.p4>

    typedef int<8> number_t;
    enum int<8> code1_t { P = 64 }
    type bit<8> id_t;

    header data_t {
        id_t f0;
        bit<8> f1;
        number_t f2;
        bit<31> f3;
        bit<31> f4;
        bit<2> pad;
    }

    header h1_t { number_t f0; }
    header h2_t { number_t f0; code1_t f1; }
    header_union choice_t { h1_t x; h2_t y; }
    header options_t { bit<8> f0; varbit<40> v; }

    header test_t {
        bit<8> parse;
        bit<8> body;
        bit<8> route;
        bit<8> errors;
        bit<8> done;
        bit<8> mark;
        bit<8> passes;
        bit<16> sum;
    }

    header arg_t {
        bit<8> a0;
        bit<31> a1;
        bit<8> a2;
        bit<8> a3;
        bit<8> a4;
        bit<8> a5;
        bit<8> a6;
        bit<31> a7;
        bit<31> a8;
        bit<8> a9;
        bit<3> pad;
    }

    header res_t {
        bit<8> r0;
        bit<8> r1;
        bit<8> r2;
        number_t r3;
        number_t r4;
        bit<8> r5;
        number_t r6;
        number_t r7;
        bit<31> r8;
        number_t r9;
        number_t r10;
        bit<8> r11;
        number_t r12;
        number_t r13;
        bit<8> r14;
        number_t r15;
        number_t r16;
        bit<1> pad;
    }

    struct headers_t {
        test_t test;
        arg_t arg;
        res_t res;
        data_t data;
        h1_t[2] full;
        h1_t opt;
        h1_t[2] stack;
        choice_t choice;
        options_t options;
        options_t more;
    }

    parser SubParser1(packet_in pkt, out h2_t h, inout bit<8> sum) {
        state start {
            pkt.extract(h);
            transition more;
        }
        state more {
            transition accept;
        }
    }

    struct meta_t { number_t m0; number_t m1; @field_list(1) bit<8> kept; }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        SubParser1() sub1;
        state start {
            pkt.extract(hdr.test);
            transition state1;
        }
        state state1 {
            transition state2;
        }
        state state2 {
            pkt.extract(hdr.choice.x);
            bit<8> v1 = 234;
            sub1.apply(pkt, hdr.choice.y, v1);
            transition accept;
        }
    }

    control Verify(inout headers_t hdr, inout meta_t meta) { apply { } }
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }
    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }
    control Update(inout headers_t hdr, inout meta_t meta) { apply { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit(hdr);
        }
    }

    V1Switch(Parse(), Verify(), In(), Out(), Update(), Deparse()) main;
  test: |
    packet 0 02020000 00000000 00A6E9
    expect 0 02020000 00000000 00E9 $
- key: 'bmv2 portability: unspecified.full-stack-short-packet'
  status: portability
  title: What bmv2 sends is left open by unspecified.full-stack-short-packet
  targets:
  - bmv2:docker
  std: p4-16
  program: |
    #include <v1model.p4>

    header byte_t { bit<8> v; }
    struct headers_t { byte_t status; byte_t[3] stack; }
    struct meta_t { }

    control ReportError(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
        apply {
            if (sm.parser_error == error.PacketTooShort) {
                h.status = { 0xE1 };
            }
        }
    }

    control Pass(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) { apply { } }
    control NoChecksum(inout headers_t h, inout meta_t m) { apply { } }

    control EmitAll(packet_out pkt, in headers_t h) {
        apply {
            pkt.emit(h);
        }
    }

    parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
        state start {
            pkt.extract(h.stack.next);
            transition select(h.stack.last.v) {
                0: accept;
                default: start;
            }
        }
    }

    V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
  test: |
    packet 0 010203
    expect 0 010203 $
- key: 'bmv2 portability: unspecified.invalid-header'
  status: portability
  title: What bmv2 sends is left open by unspecified.invalid-header
  targets:
  - bmv2:docker
  std: p4-16
  program: |
    #include <core.p4>
    #include <v1model.p4>

    typedef int<24> number_t;

    header data_t {
        bit<8> f0;
        bit<65> f1;
        bit<8> f2;
        bit<24> f3;
        number_t f4;
        bit<7> pad;
    }

    header h1_t { bit<24> f0; }
    header h2_t { bit<8> f0; number_t f1; }
    header options_t { bit<8> f0; varbit<40> v; }

    header test_t {
        bit<8> parse;
        bit<8> body;
        bit<8> route;
        bit<8> errors;
        bit<8> done;
        bit<8> mark;
        bit<8> passes;
        bit<16> sum;
    }

    header arg_t {
        bit<8> a0;
        bit<8> a1;
        bit<8> a2;
        bit<8> a3;
        bit<24> a4;
        bit<24> a5;
    }

    header res_t {
        bit<8> r0;
        bit<8> r1;
        bit<8> r2;
        bit<24> r3;
        number_t r4;
        bit<65> r5;
        bit<8> r6;
        number_t r7;
        bit<65> r8;
        bit<24> r9;
        bit<8> r10;
        bit<8> r11;
        bit<24> r12;
        bit<65> r13;
        number_t r14;
        bit<24> r15;
        bit<65> r16;
        bit<65> r17;
        bit<3> pad;
    }

    struct headers_t {
        test_t test;
        arg_t arg;
        res_t res;
        data_t data;
        h2_t[2] full;
        h1_t opt;
        h2_t[4] stack;
        options_t options;
        options_t more;
    }

    control Sub1(inout number_t p3, inout h2_t[2] p4, inout bit<24> p5) {
        bit<65> w4 = (bit<65>)(bit<24>)p4[0].f1;
        bit<8> w5 = p4[0].f0;
        counter(2, CounterType.packets) tally1;
        apply {
            tally1.count((bit<32>)(bit<1>)p5);
            p5 = p5 + (bit<24>)w4;
            p5 = p5 + (bit<24>)w5;
        }
    }

    struct meta_t { bit<65> m0; @field_list(1) bit<8> kept; }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract(hdr.test);
            pkt.extract(hdr.arg);
            pkt.extract(hdr.res);
            transition select(hdr.test.parse) {
                0: fill1;
                1: fill2;
            }
        }
        state fill1 {
            pkt.extract(hdr.opt);
            transition accept;
        }
        state fill2 {
            transition accept;
        }
    }

    control Verify(inout headers_t hdr, inout meta_t meta) { apply { } }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            if (hdr.test.body == 3) {
                hdr.res.r9 = hdr.opt.f0;
            }
        }
    }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        bit<8> w2 = hdr.full[hdr.data.f0 << 9 & 1].f0;
        bit<24> w3 = (bit<24>)hdr.data.f0;
        apply { }
    }

    control Update(inout headers_t hdr, inout meta_t meta) { apply { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit(hdr);
        }
    }

    V1Switch(Parse(), Verify(), In(), Out(), Update(), Deparse()) main;
  test: |
    mc_mgrp_create 5
    mc_node_create 16 2 3
    mc_node_associate 5 0
    mc_node_create 32 1 2
    mc_node_associate 5 1
    packet 2 00010000 00000000 00BC30E2 EB000004 CAFE4B00 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 000000BE 0C7286C4 4CD8E6F7 C14757B0 9BEAD526 B6778008 1302324D E38B01C7 50711B60 78DF36B5 CA977FA1 FAC94507 C57C5531 42
    expect 0 00010000 00000000 00BC30E2 EB000004 CAFE4B00 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 000000BE 0C7286C4 4CD8E6F7 C14757B0 9BEAD526 B6778008 1302324D E38B01C7 50711B60 78DF36B5 CA977FA1 FAC94507 C57C5531 42 $
    packet 0 01030000 00000000 00A2DB8F 2E22D695 5E06E900 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000064 6B171464 999B0668 B0B6DE9A 119DCF66 9BBA9C14 97E915E7 4888B760 99E22825 6B251804 2E6C2451 2F7B73C3 E82D2CBA 18
    expect 0 01030000 00000000 00A2DB8F 2E22D695 5E06E900 00000000 00000000 00000000 00000000 00000000 00000000 00000000 *******0 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000064 6B171464 999B0668 B0B6DE9A 119DCF66 9BBA9C14 97E915E7 4888B760 99E22825 6B251804 2E6C2451 2F7B73C3 E82D2CBA 18 $
- key: 'bmv2 portability: unspecified.last-index'
  status: portability
  title: What bmv2 sends is left open by unspecified.last-index
  targets:
  - bmv2:docker
  std: p4-16
  program: |
    #include <v1model.p4>

    header H1 { }
    header H2 { bit<8> a; }
    struct S { H2 data; H1[1] b; }
    control C(inout S h, inout S m, inout standard_metadata_t sm) { apply { } }
    control C1(inout S h, inout S m) { apply { } }

    control C2(packet_out pkt, in S h) {
        apply {
            pkt.emit(h);
        }
    }

    parser P(packet_in pkt, out S h, inout S m, inout standard_metadata_t sm) {
        state start {
            pkt.extract(h.data);
            h.data.a = (bit<8>)h.b.lastIndex;
            transition accept;
        }
    }

    V1Switch(P(), C1(), C(), C(), C1(), C2()) main;
  test: |
    packet 0 00
    expect 0 ** $
- key: 'bmv2 portability: unspecified.uninitialized'
  status: portability
  title: What bmv2 sends is left open by unspecified.uninitialized
  targets:
  - bmv2:docker
  std: p4-16
  program: |
    #include <v1model.p4>

    header H1 { bit<8> a; }
    struct S { H1 data; }

    parser P(packet_in pkt, out S h, inout S m, inout standard_metadata_t sm) {
        state start {
            pkt.extract(h.data);
            transition accept;
        }
    }

    control Pass(inout S h, inout S m, inout standard_metadata_t sm) { apply { } }
    control C(inout S h, inout S m) { apply { } }

    control C1(packet_out pkt, in S h) {
        apply {
            pkt.emit(h);
        }
    }

    control C2(in bool p, inout bit<8> seen) {
        bit<8> x;
        apply {
            if (p) x = 0x55;
            seen = x;
        }
    }

    control Test(inout S h, inout S m, inout standard_metadata_t sm) {
        C2() i;
        apply {
            i.apply(true, h.data.a);
            i.apply(false, h.data.a);
        }
    }

    V1Switch(P(), C(), Test(), Pass(), C(), C1()) main;
  test: |
    packet 0 00
    expect 0 ** $
- key: 'bmv2 portability: v1model.unspecified.index'
  status: portability
  title: What bmv2 sends is left open by v1model.unspecified.index
  targets:
  - bmv2:docker
  std: p4-16
  program: |
    #include <v1model.p4>

    header H1 { bit<8> c; }
    struct S { H1 data; }

    parser P(packet_in pkt, out S h, inout S m, inout standard_metadata_t sm) {
        state start {
            pkt.extract(h.data);
            transition accept;
        }
    }

    control Pass(inout S h, inout S m, inout standard_metadata_t sm) { apply { } }
    control C(inout S h, inout S m) { apply { } }

    control C1(packet_out pkt, in S h) {
        apply {
            pkt.emit(h);
        }
    }

    control Test(inout S h, inout S m, inout standard_metadata_t sm) {
        register<bit<8>>(2) i;
        apply {
            i.read(h.data.c, 2);
        }
    }

    V1Switch(P(), C(), Test(), Pass(), C(), C1()) main;
  test: |
    packet 0 FF
    expect 0 ** $
- key: 'bmv2 portability: v1model.unspecified.random'
  status: portability
  title: What bmv2 sends is left open by v1model.unspecified.random
  targets:
  - bmv2:docker
  std: p4-16
  program: |
    #include <v1model.p4>

    header data_t { bit<8> a; }
    struct headers_t { data_t data; }

    parser ParseData(packet_in pkt, out headers_t h, inout headers_t m, inout standard_metadata_t sm) {
        state start {
            pkt.extract(h.data);
            transition accept;
        }
    }

    control NoChecksum(inout headers_t h, inout headers_t m) { apply { } }

    control EmitAll(packet_out pkt, in headers_t h) {
        apply {
            pkt.emit(h);
        }
    }

    control Test(inout headers_t h, inout headers_t m, inout standard_metadata_t sm) {
        apply {
            random(h.data.a, 0x10, 0x1F);
        }
    }

    control TestEgress(inout headers_t h, inout headers_t m, inout standard_metadata_t sm) { apply { } }
    V1Switch(ParseData(), NoChecksum(), Test(), TestEgress(), NoChecksum(), EmitAll()) main;
  test: |
    packet 0 00
    expect 0 1* $
- key: 'bad test: conformance/tables/run-time-default-data.stf'
  status: error
  title: 'conformance/tables/run-time-default-data.stf did not run on bmv2: its program is refused'
  targets:
  - bmv2
  note: p4c wants constant data in a default action, as the specification may be read to allow.
  case: conformance/tables/run-time-default-data.stf
  marks: 76548d6b
- key: 'bad test: conformance/undefined/division-by-zero.stf'
  status: error
  title: 'conformance/undefined/division-by-zero.stf did not run on bmv2: its program is refused'
  targets:
  - bmv2
  note: p4c refuses a division by a run-time value for bmv2.
  case: conformance/undefined/division-by-zero.stf
  marks: 3a381390
- key: 'bmv2 portability: unspecified.selector-choice'
  status: portability
  title: What bmv2 sends is left open by unspecified.selector-choice
  targets:
  - bmv2
  digest: 1f6a229f
  std: p4-16
  program: |
    #include <v1model.p4>

    header H1 { bit<8> a; bit<8> c; }
    struct S { H1 data; }
    struct S1 { }

    parser P(packet_in pkt, out S h, inout S1 m, inout standard_metadata_t sm) {
        state start {
            pkt.extract(h.data);
            transition accept;
        }
    }

    control Pass(inout S h, inout S1 m, inout standard_metadata_t sm) { apply { } }
    control C(inout S h, inout S1 m) { apply { } }

    control C1(packet_out pkt, in S h) {
        apply {
            pkt.emit(h);
        }
    }

    control Test(inout S h, inout S1 m, inout standard_metadata_t sm) {
        action_selector(HashAlgorithm.crc16, 4, 2) i;
        action set(bit<8> v) {
            h.data.c = v;
        }
        table t {
            key = { h.data.a: exact; h.data.a: selector; }
            actions = { set; }
            implementation = i;
        }
        apply {
            t.apply();
        }
    }

    V1Switch(P(), C(), Test(), Pass(), C(), C1()) main;
  test: |
    add t h.data.a:1 set(v:0x11)
    add t h.data.a:1 set(v:0x12)
    packet 0 0100
    expect 0 011* $
- key: 'bmv2 portability: unspecified.write-before-reject'
  status: portability
  title: What bmv2 sends is left open by unspecified.write-before-reject
  targets:
  - bmv2
  digest: 65f116c0
  std: p4-16
  program: |
    #include <v1model.p4>

    header H1 { bit<8> b; }
    struct S { H1 data; }
    struct S1 { }
    control Pass(inout S h, inout S1 m, inout standard_metadata_t sm) { apply { } }
    control C(inout S h, inout S1 m) { apply { } }

    control C1(packet_out pkt, in S h) {
        apply {
            pkt.emit(h);
        }
    }

    parser P(packet_in pkt, out S h, inout S1 m, inout standard_metadata_t sm) {
        state start {
            pkt.extract(h.data);
            h.data.b = 0x11;
            verify(false, error.NoMatch);
            h.data.b = 0x22;
            transition accept;
        }
    }

    V1Switch(P(), C(), Pass(), Pass(), C(), C1()) main;
  test: |
    packet 0 00
    expect 0 ** $
- key: 'bmv2 portability: v1model.unspecified.time'
  status: portability
  title: What bmv2 sends is left open by v1model.unspecified.time
  targets:
  - bmv2
  digest: 4e91566d
  std: p4-16
  program: |
    #include <v1model.p4>

    struct S { }
    struct S1 { }

    parser P(packet_in pkt, out S h, inout S1 m, inout standard_metadata_t sm) {
        state start {
            transition accept;
        }
    }

    control Pass(inout S h, inout S1 m, inout standard_metadata_t sm) { apply { } }
    control C(inout S h, inout S1 m) { apply { } }
    control C1(packet_out pkt, in S h) { apply { } }

    control Test(inout S h, inout S1 m, inout standard_metadata_t sm) {
        apply {
            sm.egress_spec = (bit<9>)sm.ingress_global_timestamp;
        }
    }

    V1Switch(P(), C(), Test(), Pass(), C(), C1()) main;
  test: |
    clock 100999
    packet 0 01
    expect 100 01 $
agreed:
  bmv2:
  - conformance/calls/aliased-copy-out.stf
  - conformance/calls/arguments-left-to-right.stf
  - conformance/calls/copy-out-overwrites-direct-write.stf
  - conformance/calls/default-and-discarded-arguments.stf
  - conformance/calls/exit-before-copy-out.stf
  - conformance/calls/generic-and-overloaded.stf
  - conformance/calls/inout-saved-before-later-argument.stf
  - conformance/calls/l-value-saved-before-call.stf
  - conformance/calls/named-arguments-in-written-order.stf
  - conformance/calls/out-header-starts-invalid.stf
  - conformance/calls/overlapping-copy-out.stf
  - conformance/calls/result-after-copy-out.stf
  - conformance/calls/return-before-copy-out.stf
  - conformance/calls/slice-argument.stf
  - conformance/deparsers/order-and-payload.stf
  - conformance/expressions/bitwise.stf
  - conformance/expressions/casts.stf
  - conformance/expressions/comparisons.stf
  - conformance/expressions/default-values.stf
  - conformance/expressions/division-by-a-power-of-two.stf
  - conformance/expressions/enum-error-and-new-type.stf
  - conformance/expressions/implicit-casts.stf
  - conformance/expressions/int-arithmetic.stf
  - conformance/expressions/lists-and-structures.stf
  - conformance/expressions/operands-left-to-right.stf
  - conformance/expressions/saturating-arithmetic.stf
  - conformance/expressions/shifts.stf
  - conformance/expressions/short-circuit.stf
  - conformance/expressions/sizes.stf
  - conformance/expressions/slices.stf
  - conformance/expressions/struct-and-tuple-equality.stf
  - conformance/expressions/structure-fields-in-written-order.stf
  - conformance/expressions/wrapping-arithmetic.stf
  - conformance/headers/count-from-a-parameter.stf
  - conformance/headers/equality.stf
  - conformance/headers/push-and-pop.stf
  - conformance/headers/stack-copy-and-equality.stf
  - conformance/headers/stack-of-unions.stf
  - conformance/headers/union-equality.stf
  - conformance/headers/union.stf
  - conformance/headers/validity.stf
  - conformance/instantiation/control-as-argument.stf
  - conformance/instantiation/initializers-run-at-each-apply.stf
  - conformance/instantiation/own-state.stf
  - conformance/parsers/empty-value-set.stf
  - conformance/parsers/explicit-reject.stf
  - conformance/parsers/keysets-of-other-types.stf
  - conformance/parsers/lookahead-and-advance.stf
  - conformance/parsers/lookahead-header.stf
  - conformance/parsers/select-keysets.stf
  - conformance/parsers/stack-next-and-last.stf
  - conformance/parsers/sub-parser.stf
  - conformance/parsers/too-short.stf
  - conformance/parsers/varbit-into-a-full-stack.stf
  - conformance/parsers/varbit.stf
  - conformance/parsers/verify.stf
  - conformance/psa/multicast.stf
  - conformance/psa/unicast-and-drop.stf
  - conformance/statements/compound-assignment.stf
  - conformance/statements/exit-ends-one-block.stf
  - conformance/statements/exit-in-assignment.stf
  - conformance/statements/exit-in-condition.stf
  - conformance/statements/shadowing.stf
  - conformance/statements/switch-on-value.stf
  - conformance/tables/bound-arguments.stf
  - conformance/tables/first-constant-entry.stf
  - conformance/tables/hit-miss-and-action-run.stf
  - conformance/tables/keys-in-order.stf
  - conformance/tables/longest-prefix.stf
  - conformance/tables/no-default-action.stf
  - conformance/tables/priorities.stf
  - conformance/tables/sources-of-action-data.stf
  - conformance/tables/top-level-action.stf
  - conformance/undefined/branch-on-unspecified.stf
  - conformance/undefined/copy-out-after-reject.stf
  - conformance/undefined/copy-out-of-named-arguments.stf
  - conformance/undefined/empty-packet.stf
  - conformance/undefined/equal-priorities.stf
  - conformance/undefined/failed-extract-of-valid-header.stf
  - conformance/undefined/field-of-invalid-header.stf
  - conformance/undefined/fields-after-set-valid.stf
  - conformance/undefined/full-stack-and-short-packet.stf
  - conformance/undefined/key-of-invalid-header.stf
  - conformance/undefined/last-index-of-empty-stack.stf
  - conformance/undefined/length-in-egress.stf
  - conformance/undefined/locals-do-not-persist.stf
  - conformance/undefined/order-of-copies.stf
  - conformance/undefined/port-of-a-resubmitted-packet.stf
  - conformance/undefined/priority-without-a-queue.stf
  - conformance/undefined/reads-may-differ.stf
  - conformance/undefined/selector-choice.stf
  - conformance/undefined/set-valid-on-valid-header.stf
  - conformance/undefined/set-valid-on-valid-union-member.stf
  - conformance/undefined/unaligned-advance.stf
  - conformance/undefined/uninitialised-enum.stf
  - conformance/undefined/uninitialised-variable.stf
  - conformance/undefined/unset-egress-port.stf
  - conformance/undefined/unwritten-out-parameter.stf
  - conformance/undefined/write-before-reject.stf
  - conformance/undefined/write-to-invalid-header.stf
  - conformance/undefined/write-to-invalid-union-member.stf
  - conformance/v1model/atomic.stf
  - conformance/v1model/checksum-with-payload.stf
  - conformance/v1model/checksums-in-program-order.stf
  - conformance/v1model/clock.stf
  - conformance/v1model/copies-meet-a-shared-register.stf
  - conformance/v1model/counters.stf
  - conformance/v1model/device-values.stf
  - conformance/v1model/drop.stf
  - conformance/v1model/egress-clone.stf
  - conformance/v1model/hash.stf
  - conformance/v1model/high-port.stf
  - conformance/v1model/ingress-clone.stf
  - conformance/v1model/meters.stf
  - conformance/v1model/meters__one-entry-has-rates.stf
  - conformance/v1model/multicast.stf
  - conformance/v1model/no-effect-on-the-packet.stf
  - conformance/v1model/recirculate.stf
  - conformance/v1model/registers.stf
  - conformance/v1model/resubmit.stf
  - conformance/v1model/truncate-again.stf
  - conformance/v1model/truncate-to-nothing.stf
  - conformance/v1model/truncate.stf
  - conformance/v1model/verify-checksum.stf
