format: 1
key: 'bmv2 violation in LocalCopyPropagation: +, <, action, for'
title: A value assigned in a loop is used after it even if the loop ran no iteration
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 2 differs in hdr.data.d
  packet:
    port: 0
    data: 00ff80f011223344
  packet_fields:
  - name: hdr.data.a
    value: '0x00'
  - name: hdr.data.b
    value: '0xff'
  - name: hdr.data.c
    value: '0x80'
  - name: hdr.data.d
    value: '0xf0'
  - name: payload
    value: '11223344'
  allowed:
  - - port: 0
      data: 00ff800111223344
  observed:
  - port: 0
    data: 00ff800511223344
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x00'
    observed: '0x00'
    differs: false
  - name: hdr.data.b
    allowed: '0xff'
    observed: '0xff'
    differs: false
  - name: hdr.data.c
    allowed: '0x80'
    observed: '0x80'
    differs: false
  - name: hdr.data.d
    allowed: '0x01'
    observed: '0x05'
    differs: true
  - name: payload
    allowed: '0x11223344'
    observed: '0x11223344'
    differs: false
  trace:
  - '         8 bytes arrive on port 0'
  - line 8   parser Parse
  - line 9   state start
  - line 10  hdr.data = {a = 0x0, b = 0xff, c = 0x80, d = 0xf0}
  - line 15  control In
  - line 16  action In.go
  - line 17  x = 0x1
  - line 18  i = 0x0
  - line 22  hdr.data.d = 0x1
  - line 33  control Deparse
  - line 35  hdr.data
  - '         sent to port 0'
  rules:
  - call.action
  - operator.add
  - operator.order
  - statement.assign
  - statement.declare
  - statement.for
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
        @name("In.go") action go() {
            x_0 = 8w1;
            for (i_0 = 8w0; i_0 < hdr.data.a; i_0 = i_0 + 8w1) {
                x_0 = 8w5;
                hdr.data.c = hdr.data.c + 8w1;
            }
            hdr.data.d = x_0;
        }
        apply {
            go();
        }
    }
  after: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name("In.i") bit<8> i_0;
        @name("In.go") action go() {
            for (i_0 = 8w0; i_0 < hdr.data.a; i_0 = i_0 + 8w1) {
                hdr.data.c = hdr.data.c + 8w1;
            }
            hdr.data.d = 8w5;
        }
        apply {
            go();
        }
    }
public_report: none
notes: With a false condition the body is never executed ("For statement"). Copy propagation carries the
  value from the end of the body past the loop.
