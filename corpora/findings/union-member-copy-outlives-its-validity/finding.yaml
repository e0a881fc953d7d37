format: 1
key: 'bmv2 violation in LocalCopyPropagation: header union'
title: A copy of a union member is propagated past a write that makes the member invalid
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.a
  packet:
    port: 0
    data: '00'
  allowed:
  - - port: 0
      data: '0002'
  observed:
  - port: 0
    data: '0102'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x00'
    observed: '0x01'
    differs: true
  - name: hdr.u.x.f
    allowed: '0x02'
    observed: '0x02'
    differs: false
  trace:
  - line 11  extract hdr.data = {a = 0x0}
  - line 18  hdr.u.y = {f = 0x1}
  - line 19  hdr.u = {x = invalid, y = {f = 0x1}}
  - line 20  hdr.u.x = {f = 0x2}
  - line 21  copy = {x = {f = 0x2}, y = invalid}
  - line 22  else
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
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        U tmp;
        @name(".In.copy") U copy_0;
        apply {
            hdr.u.y.setValid();
            hdr.u.y.f = 8w1;
            {
                tmp.x = hdr.u.x;
                tmp.y = hdr.u.y;
                hdr.u.x = tmp.x;
                hdr.u.y = tmp.y;
            }
            hdr.u.x.setValid();
            hdr.u.x.f = 8w2;
            copy_0.x = hdr.u.x;
            copy_0.y = hdr.u.y;
            if (copy_0.y.isValid()) {
                hdr.data.a = 8w1;
            }
        }
    }
  after: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        U tmp;
        @name(".In.copy") U copy_0;
        apply {
            hdr.u.y.setValid();
            hdr.u.y.f = 8w1;
            {
                tmp.x = hdr.u.x;
                tmp.y = hdr.u.y;
                hdr.u.y = tmp.y;
            }
            hdr.u.x.setValid();
            hdr.u.x.f = 8w2;
            copy_0.x = hdr.u.x;
            copy_0.y = tmp.y;
            if (copy_0.y.isValid()) {
                hdr.data.a = 8w1;
            }
        }
    }
public_report: none
notes: Making `x` valid makes `y` invalid ("Operations on header unions"). LocalCopyPropagation still
  reads `y` from the copy that it had before.
origin: generated
