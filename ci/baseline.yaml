# Findings that do not fail a run. `--update-baseline` writes this file.
version: 1
findings:
- key: 'bmv2 crash: Invalid number parameters for primitive action expected but got bad json exited with
    status; pack'
  status: crash
  title: 'bmv2 crashes at run time (pack): expected 2 but got 1'
  targets:
  - bmv2:docker
  std: p4-16
  program: |
    #include <core.p4>
    #include <bmv2/psa.p4>

    struct S1 { }

    parser P(packet_in pkt, out S1 h, inout S1 m, in psa_ingress_parser_input_metadata_t istd, in S1 p, in S1 q) {
        state start {
            transition accept;
        }
    }

    parser P1(packet_in pkt, out S1 h, inout S1 m, in psa_egress_parser_input_metadata_t istd, in S1 r, in S1 p1, in S1 p2) {
        state start {
            transition accept;
        }
    }

    control C(packet_out pkt, out S1 p3, out S1 p, out S1 r, inout S1 h, in S1 m, in psa_ingress_output_metadata_t istd) { apply { } }

    control C1(packet_out pkt,
            out S1 p3,
            out S1 q,
            inout S1 h,
            in S1 m,
            in psa_egress_output_metadata_t istd,
            in psa_egress_deparser_input_metadata_t p4) { apply { } }

    control Test(inout S1 h, inout S1 m, in psa_ingress_input_metadata_t istd, inout psa_ingress_output_metadata_t ostd) {
        Digest<bit<8>>() i;
        apply {
            i.pack(1);
        }
    }

    control C2(inout S1 h, inout S1 m, in psa_egress_input_metadata_t istd, inout psa_egress_output_metadata_t ostd) { apply { } }
    IngressPipeline(P(), Test(), C()) i1;
    EgressPipeline(P1(), C2(), C1()) i2;
    PSA_Switch(i1, PacketReplicationEngine(), i2, BufferingQueueingEngine()) main;
  test: |
    packet 0 00
- key: 'bmv2 crash: expression.cpp Unhandled case; ==, constant ?:'
  status: crash
  title: 'bmv2 crashes at compile time (==, constant ?:): Unhandled case'
  targets:
  - bmv2:docker
  std: p4-16
  program: |
    #include <v1model.p4>

    header H1 { bit<8> b; }
    struct S { H1 data; }

    parser P(packet_in pkt, out S h, inout S m, inout standard_metadata_t sm) {
        state start { }
    }

    control Pass(inout S h, inout S m, inout standard_metadata_t sm) { apply { } }
    control C(inout S h, inout S m) { apply { } }
    control C1(packet_out pkt, in S h) { apply { } }

    control Test(inout S h, inout S m, inout standard_metadata_t sm) {
        apply {
            h.data.b = (list<bit<8>>){} == (list<bit<8>>){ 1 } ? 1 : 8w0;
        }
    }

    V1Switch(P(), C(), Test(), Pass(), C(), C1()) main;
- key: 'bmv2 crash: terminate called after throwing instance requires objectValue nullValue died SIGABRT;
    aggregate assignment, stack, {#}'
  status: crash
  title: 'bmv2 crashes at run time (aggregate assignment, stack, {#}): requires objectValue or nullValue'
  targets:
  - bmv2:docker
  std: p4-16
  program: |
    #include <v1model.p4>

    header H1 { }
    struct S { H1[3] a; }

    parser P(packet_in pkt, out S h, inout S m, inout standard_metadata_t sm) {
        state start {
            transition accept;
        }
    }

    control Pass(inout S h, inout S m, inout standard_metadata_t sm) { apply { } }
    control C(inout S h, inout S m) { apply { } }
    control C1(packet_out pkt, in S h) { apply { } }

    control Test(inout S h, inout S m, inout standard_metadata_t sm) {
        apply {
            h.a = { {}, (H1){#}, {} };
        }
    }

    V1Switch(P(), C(), Test(), Pass(), C(), C1()) main;
  test: |
    packet 0 00
    expect 0 00 $
- key: 'bmv2 portability: unspecified.full-stack-short-packet'
  status: portability
  title: What bmv2 sends is left open by unspecified.full-stack-short-packet
  targets:
  - bmv2:docker
  std: p4-16
  program: |
    #include <v1model.p4>

    header H1 { bit<8> v; }
    struct S { H1 a; H1[3] b; }

    control C(inout S h, inout S m, inout standard_metadata_t sm) {
        apply {
            if (sm.parser_error == error.PacketTooShort) h.a = { 0xE1 };
        }
    }

    control Pass(inout S h, inout S m, inout standard_metadata_t sm) { apply { } }
    control C1(inout S h, inout S m) { apply { } }

    control C2(packet_out pkt, in S h) {
        apply {
            pkt.emit(h);
        }
    }

    parser P(packet_in pkt, out S h, inout S m, inout standard_metadata_t sm) {
        state start {
            pkt.extract(h.b.next);
            transition select(h.b.last.v) {
                0: accept;
                default: start;
            }
        }
    }

    V1Switch(P(), C1(), C(), Pass(), C1(), C2()) main;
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
    #include <v1model.p4>

    header h1_t { bit<8> a; }
    struct S { h1_t opt; }

    parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
        state start {
            transition select(hdr.opt.a) {
                0: s;
            }
        }
        state s {
            pkt.extract(hdr.opt);
            transition accept;
        }
    }

    control C(inout S hdr, inout S meta) { apply { } }

    control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
        apply {
            hdr.opt.a = 1;
        }
    }

    control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }

    control C1(packet_out pkt, in S hdr) {
        apply {
            pkt.emit(hdr);
        }
    }

    V1Switch(P(), C(), In(), Out(), C(), C1()) main;
  test: |
    packet 0 00
    expect 0 0* $
    packet 0 00
    expect 0 0* $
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

    header H1 { bit<8> a; }
    struct S { H1 data; }

    parser P(packet_in pkt, out S h, inout S m, inout standard_metadata_t sm) {
        state start {
            pkt.extract(h.data);
            transition accept;
        }
    }

    control C(inout S h, inout S m) { apply { } }

    control C1(packet_out pkt, in S h) {
        apply {
            pkt.emit(h);
        }
    }

    control Test(inout S h, inout S m, inout standard_metadata_t sm) {
        apply {
            random(h.data.a, 0x10, 0x1F);
        }
    }

    control C2(inout S h, inout S m, inout standard_metadata_t sm) { apply { } }
    V1Switch(P(), C(), Test(), C2(), C(), C1()) main;
  test: |
    packet 0 00
    expect 0 1* $
- key: 'bmv2 portability: v1model.unspecified.time'
  status: portability
  title: What bmv2 sends is left open by v1model.unspecified.time
  targets:
  - bmv2:docker
  std: p4-16
  program: |
    #include <v1model.p4>

    header H1 { bit<8> b; }
    struct S { H1 data; }

    parser P(packet_in pkt, out S h, inout S m, inout standard_metadata_t sm) {
        state start {
            pkt.extract(h.data);
            transition accept;
        }
    }

    control C(inout S h, inout S m) { apply { } }

    control C1(packet_out pkt, in S h) {
        apply {
            pkt.emit(h);
        }
    }

    control Test(inout S h, inout S m, inout standard_metadata_t sm) {
        apply {
            h.data.b = (bit<8>)sm.ingress_global_timestamp;
        }
    }

    control C2(inout S h, inout S m, inout standard_metadata_t sm) { apply { } }
    V1Switch(P(), C(), Test(), C2(), C(), C1()) main;
  test: |
    packet 0 00
    expect 0 ** $
- key: 'bmv2 rejects-valid: extraction only defined for types'
  status: rejects-valid
  title: 'bmv2 refuses a valid program (slice): bit extraction only defined for bit<> types'
  targets:
  - bmv2:docker
  std: p4-16
  program: |
    #include <v1model.p4>

    control C(out bit<8> p)(bit q) {
        apply {
            p = 1[q +: 8];
        }
    }
- key: 'bmv2 violation: ==, aggregate assignment, parser_error, varbit'
  status: violation
  title: bmv2 gives h.data.c = 0x01 instead of 0x00 (==, aggregate assignment, parser_error, varbit)
  targets:
  - bmv2:docker
  case: conformance/headers/varbit-equality.stf
