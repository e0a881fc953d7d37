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
    data: '00'
  allowed:
  - - port: 0
      data: '00'
  observed:
  - port: 0
    data: '01'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.d
    allowed: '0x00'
    observed: '0x01'
    differs: true
  trace:
  - line 9   extract hdr.data = {d = 0x0}
  - line 16  action In.go
  - line 17  x = 0x1
  - line 18  i = 0x0
  - line 19  hdr.data.d = 0x1
  - line 20  extern In.r.read
  - line 18  i = 0x1
  - line 19  hdr.data.d = 0x0
  - line 20  extern In.r.read
  - line 18  i = 0x2
  - '         sent to port 0'
  rules:
  - call.copy-out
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
        @name(".In.r") register<bit<8>>(32w1) r_0;
        @name(".In.go") action go() {
            x_0 = 8w1;
            for (i_0 = 8w0; i_0 < 8w2; i_0 = i_0 + 8w1) {
                hdr.data.d = x_0;
                r_0.read(x_0, 32w0);
            }
        }
        apply {
            go();
        }
    }
  after: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        @name(".In.x") bit<8> x_0;
        @name(".In.i") bit<8> i_0;
        @name(".In.r") register<bit<8>>(32w1) r_0;
        @name(".In.go") action go() {
            x_0 = 8w1;
            for (i_0 = 8w0; i_0 < 8w2; i_0 = i_0 + 8w1) {
                hdr.data.d = 8w1;
                r_0.read(x_0, 32w0);
            }
        }
        apply {
            go();
        }
    }
public_report: none
notes: Before a loop, copy propagation forgets the variables that the body assigns, but not those that
  it passes as `out` arguments of an extern. It misses writes to slices too, in another place. See midend/local_copyprop.cpp:599.
origin: aimed
