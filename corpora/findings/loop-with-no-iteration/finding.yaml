format: 1
key: 'bmv2 violation in LocalCopyPropagation: +, <, action, for'
title: A value assigned in a loop is used after it even if the loop ran no iteration
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.d
  packet:
    port: 0
    data: '0000'
  allowed:
  - - port: 0
      data: '0001'
  observed:
  - port: 0
    data: '0005'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.c
    allowed: '0x00'
    observed: '0x00'
    differs: false
  - name: hdr.data.d
    allowed: '0x01'
    observed: '0x05'
    differs: true
  trace:
  - line 9   extract hdr.data = {c = 0x0, d = 0x0}
  - line 15  action In.go
  - line 16  x = 0x1
  - line 17  i = 0x0
  - line 21  hdr.data.d = 0x1
  - '         sent to port 0'
  rules:
  - statement.for
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: SimpleSwitchMidEnd_32_LocalCopyPropagation is the first pass that changes the result.
  pass_name: LocalCopyPropagation
  before: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        @name(".In.x") bit<8> x_0;
        @name(".In.i") bit<8> i_0;
        @name(".In.go") action go() {
            x_0 = 8w1;
            for (i_0 = 8w0; i_0 < hdr.data.c; i_0 = i_0 + 8w1) {
                x_0 = 8w5;
                hdr.data.c = 8w1;
            }
            hdr.data.d = x_0;
        }
        apply {
            go();
        }
    }
  after: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        @name(".In.i") bit<8> i_0;
        @name(".In.go") action go() {
            for (i_0 = 8w0; i_0 < hdr.data.c; i_0 = i_0 + 8w1) {
                hdr.data.c = 8w1;
            }
            hdr.data.d = 8w5;
        }
        apply {
            go();
        }
    }
public_report: none
notes: With a false condition the body is never executed ("For statement"). Copy propagation carries the
  value from the end of the body past the loop. See midend/local_copyprop.cpp:461.
origin: aimed
