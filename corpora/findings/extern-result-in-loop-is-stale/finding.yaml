format: 1
key: 'bmv2 violation in LocalCopyPropagation: +, <, action, for, read, write'
title: A variable written by an extern in a loop keeps its value from before the loop
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.d
  packet:
    port: 0
    data: '0102030411223344'
  packet_fields:
  - name: hdr.data.a
    value: '0x01'
  - name: hdr.data.b
    value: '0x02'
  - name: hdr.data.c
    value: '0x03'
  - name: hdr.data.d
    value: '0x04'
  - name: payload
    value: '11223344'
  allowed:
  - - port: 0
      data: 0102030e11223344
  observed:
  - port: 0
    data: '0102030611223344'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x01'
    observed: '0x01'
    differs: false
  - name: hdr.data.b
    allowed: '0x02'
    observed: '0x02'
    differs: false
  - name: hdr.data.c
    allowed: '0x03'
    observed: '0x03'
    differs: false
  - name: hdr.data.d
    allowed: '0x0e'
    observed: '0x06'
    differs: true
  - name: payload
    allowed: '0x11223344'
    observed: '0x11223344'
    differs: false
  trace:
  - '         8 bytes arrive on port 0'
  - line 8   parser Parse
  - line 9   state start
  - line 10  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 15  control In
  - line 17  action In.go
  - line 18  x = 0x1
  - line 19  extern In.r.write
  - line 20  i = 0x0
  - line 21  hdr.data.d = 0x5
  - line 22  extern In.r.read
  - line 20  i = 0x1
  - line 21  hdr.data.d = 0xe
  - line 22  extern In.r.read
  - line 20  i = 0x2
  - line 34  control Deparse
  - line 36  hdr.data
  - '         sent to port 0'
  rules:
  - call.action
  - call.copy-in
  - call.copy-out
  - call.extern
  - call.out-parameter
  - operator.add
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: SimpleSwitchMidEnd_32_LocalCopyPropagation is the first pass that changes the result.
  pass_name: LocalCopyPropagation
  before: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name("In.x") bit<8> x_0;
        @name("In.i") bit<8> i_0;
        @name("In.r") register<bit<8>>(32w1) r_0;
        @name("In.go") action go() {
            x_0 = 8w1;
            r_0.write(32w0, 8w9);
            for (i_0 = 8w0; i_0 < 8w2; i_0 = i_0 + 8w1) {
                hdr.data.d = hdr.data.d + x_0;
                r_0.read(x_0, 32w0);
            }
        }
        apply {
            go();
        }
    }
  after: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name("In.x") bit<8> x_0;
        @name("In.i") bit<8> i_0;
        @name("In.r") register<bit<8>>(32w1) r_0;
        @name("In.go") action go() {
            x_0 = 8w1;
            r_0.write(32w0, 8w9);
            for (i_0 = 8w0; i_0 < 8w2; i_0 = i_0 + 8w1) {
                hdr.data.d = hdr.data.d + 8w1;
                r_0.read(x_0, 32w0);
            }
        }
        apply {
            go();
        }
    }
public_report: none
notes: Before a loop, copy propagation forgets the variables that the body assigns, but not those that
  it passes as `out` arguments of an extern. It misses writes to slices too, in another place.
