# Findings that do not fail a run. `--update-baseline` writes this file.
version: 1
findings:
- key: 'tofino violation: <'
  status: violation
  title: The Tofino model gives h.data.f0 = 0x01 instead of 0x02 (<)
  targets:
  - tofino:fault=wrapping-saturation,gateway-off-by-one,lost-sign
  std: p4-16
  program: |
    #include <v1model.p4>

    header H1 { bit<8> f0; }
    struct S { H1 data; }

    parser P(packet_in p, out S h, inout S m, inout standard_metadata_t s) {
        state start {
            p.extract(h.data);
            transition accept;
        }
    }

    control I(inout S h, inout S m, inout standard_metadata_t s) {
        apply {
            s.egress_spec = 1;
            h.data.f0 = h.data.f0 < 3 ? 1 : 8w2;
        }
    }

    control E(inout S h, inout S m, inout standard_metadata_t s) { apply { } }
    control C(inout S h, inout S m) { apply { } }

    control D(packet_out p, in S h) {
        apply {
            p.emit(h);
        }
    }

    V1Switch(P(), C(), I(), E(), C(), D()) main;
  test: |
    packet 0 03
    expect 1 02 $
- key: 'tofino violation: saturation'
  status: violation
  title: The Tofino model gives h.data.a = 0xe0 instead of 0xff (saturation)
  targets:
  - tofino:fault=wrapping-saturation,gateway-off-by-one,lost-sign
  std: p4-16
  program: |
    #include <v1model.p4>

    header H1 { bit<8> a; }
    struct S { H1 data; }

    parser P(packet_in p, out S h, inout S m, inout standard_metadata_t s) {
        state start {
            p.extract(h.data);
            transition accept;
        }
    }

    control I(inout S h, inout S m, inout standard_metadata_t s) {
        apply {
            h.data.a = 240 |+| h.data.a;
            s.egress_spec = 1;
        }
    }

    control E(inout S h, inout S m, inout standard_metadata_t s) { apply { } }
    control C(inout S h, inout S m) { apply { } }

    control D(packet_out p, in S h) {
        apply {
            p.emit(h);
        }
    }

    V1Switch(P(), C(), I(), E(), C(), D()) main;
  test: |
    packet 0 F0
    expect 1 FF $
- key: 'tofino violation: sign'
  status: violation
  title: The Tofino model gives h.data.a = 0x40 instead of 0xc0 (sign)
  targets:
  - tofino:fault=wrapping-saturation,gateway-off-by-one,lost-sign
  std: p4-16
  program: |
    #include <v1model.p4>

    header H1 { bit<8> a; }
    struct S { H1 data; }

    parser P(packet_in p, out S h, inout S m, inout standard_metadata_t s) {
        state start {
            p.extract(h.data);
            transition accept;
        }
    }

    control I(inout S h, inout S m, inout standard_metadata_t s) {
        apply {
            h.data.a = (bit<8>)((int<8>)h.data.a >> 1);
            s.egress_spec = 1;
        }
    }

    control E(inout S h, inout S m, inout standard_metadata_t s) { apply { } }
    control C(inout S h, inout S m) { apply { } }

    control D(packet_out p, in S h) {
        apply {
            p.emit(h);
        }
    }

    V1Switch(P(), C(), I(), E(), C(), D()) main;
  test: |
    packet 0 80
    expect 1 C0 $
