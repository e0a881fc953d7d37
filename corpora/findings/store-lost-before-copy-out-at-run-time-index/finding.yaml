format: 1
key: 'bmv2 violation in SimplifyDefUse: stack-index-out-of-range'
title: An action's store to a stack is lost when an argument at a run-time index is copied out
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.s[1].a
  packet:
    port: 0
    data: '000000'
  allowed:
  - - port: 0
      data: '000720'
  observed:
  - port: 0
    data: '000700'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.h.a
    allowed: '0x00'
    observed: '0x00'
    differs: false
  - name: hdr.s[0].a
    allowed: '0x07'
    observed: '0x07'
    differs: false
  - name: hdr.s[1].a
    allowed: '0x20'
    observed: '0x00'
    differs: true
  trace:
  - line 9   extract hdr.h = {a = 0x0}
  - line 10  extract hdr.s.next = {a = 0x0}
  - line 11  extract hdr.s.next = {a = 0x0}
  - line 19  action In.mark
  - line 20  hdr.s[1].a = 0x20
  - line 21  x = 0x7
  - '         sent to port 0'
  rules:
  - call.copy-out
  - call.copy-in
  - call.out-parameter
  - stack.run-time-index
  - call.action
  - statement.assign
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 920739
blame:
  explanation: FrontEnd_42_SimplifyDefUse is the first pass that changes the result.
  pass_name: SimplifyDefUse
  before: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        bit<8> tmp;
        @name("mark") action mark_0(out bit<8> x) {
            hdr.s[1].a = 8w32;
            x = 8w7;
        }
        apply {
            tmp = hdr.h.a;
            mark_0(hdr.s[tmp].a);
        }
    }
  after: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        bit<8> tmp;
        @name("mark") action mark_0(out bit<8> x) {
            ;
            x = 8w7;
        }
        apply {
            tmp = hdr.h.a;
            mark_0(hdr.s[tmp].a);
        }
    }
notes: 'Copy-out writes the one element that the index names ("Calling convention: call by copy in/copy
  out"). `ComputeWriteSet` (frontends/p4/def_use.cpp:616) takes it for a write of every element, so the
  store in the action looks dead. An assignment at a run-time index is safe, since it counts as a read
  as well; here that read comes before the action runs.'
origin: generated
