format: 1
key: 'bmv2 violation in LocalCopyPropagation: header union'
title: A copy of a union member is propagated past a write that makes the member invalid
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.res.r5
  packet:
    port: 0
    data: '00'
  packet_fields:
  - name: hdr.res.r5
    value: '0x00'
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
  - name: hdr.res.r5
    allowed: '0x00'
    observed: '0x01'
    differs: true
  trace:
  - line 11  extract hdr.res = {r5 = 0x0}
  - line 20  hdr.a.y = {f0 = false, f1 = 0x1, pad = 0x7}
  - line 21  hdr.a = {x = invalid, y = {f0 = false, f1 = 0x1, pad = 0x7}}
  - line 22  hdr.a.x = {}
  - line 23  v4 = {x = {}, y = invalid}
  - line 24  else
  - '         sent to port 0'
  rules:
  - union.assign-member
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 21206
blame:
  explanation: SimpleSwitchMidEnd_32_LocalCopyPropagation is the first pass that changes the result.
  pass_name: LocalCopyPropagation
  before: |-
    control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
        U tmp;
        @name(".In.v4") U v4_0;
        apply {
            hdr.a.y.setValid();
            hdr.a.y.f0 = false;
            hdr.a.y.f1 = 4w1;
            hdr.a.y.pad = 3w7;
            {
                tmp.x = hdr.a.x;
                tmp.y = hdr.a.y;
                hdr.a.x = tmp.x;
                hdr.a.y = tmp.y;
            }
            hdr.a.x.setValid();
            v4_0.x = hdr.a.x;
            v4_0.y = hdr.a.y;
            if (v4_0.y.isValid()) {
                hdr.res.r5 = 8w1;
            }
        }
    }
  after: |-
    control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
        U tmp;
        @name(".In.v4") U v4_0;
        apply {
            hdr.a.y.setValid();
            hdr.a.y.f0 = false;
            hdr.a.y.f1 = 4w1;
            hdr.a.y.pad = 3w7;
            {
                tmp.x = hdr.a.x;
                tmp.y = hdr.a.y;
                hdr.a.y = tmp.y;
            }
            hdr.a.x.setValid();
            v4_0.x = hdr.a.x;
            v4_0.y = tmp.y;
            if (v4_0.y.isValid()) {
                hdr.res.r5 = 8w1;
            }
        }
    }
public_report: none
notes: Making `x` valid makes `y` invalid ("Operations on header unions"). LocalCopyPropagation still
  reads `y` from the copy that it had before.
origin: generated
