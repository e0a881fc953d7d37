format: 1
key: 'bmv2 violation in SideEffectOrdering: stale read in one block'
title: An argument for action data is evaluated after the arguments to its right
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.h.a
  packet:
    port: 0
    data: '00'
  packet_fields:
  - name: hdr.h.a
    value: '0x00'
  allowed:
  - - port: 0
      data: 1f
  observed:
  - port: 0
    data: '00'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.h.a
    allowed: '0x1f'
    observed: '0x00'
    differs: true
  trace:
  - '         1 bytes arrive on port 0'
  - line 11  parser P
  - line 12  state start
  - line 13  extract hdr.h = {a = 0x0}
  - line 18  control In
  - line 6   function step
  - line 7   x = 0x1f
  - line 8   result = 0x1f
  - line 8   return
  - line 19  action In.act
  - line 28  control D
  - line 30  emit hdr.h
  - '         sent to port 0'
  rules:
  - call.action
  - call.copy-in
  - call.copy-out
  - call.function
  - statement.assign
  - statement.return
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: FrontEnd_37_SideEffectOrdering is the first pass that changes the result.
  pass_name: SideEffectOrdering
  before: |-
    control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
        @name("act") action act_0(inout bit<8> p, bit<8> d) { }
        apply {
            act_0(d = step(hdr.h.a), p = hdr.h.a);
        }
    }
  after: |-
    control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
        @name("act") action act_0(inout bit<8> p, bit<8> d) { }
        bit<8> tmp;
        apply {
            {
                tmp = hdr.h.a;
                act_0(d = step(hdr.h.a), p = tmp);
                hdr.h.a = tmp;
            }
        }
    }
public_report: none
notes: 'Arguments are evaluated from left to right as the call writes them ("Calling convention: call
  by copy in/copy out"). The pass saves the `inout` argument in a temporary ahead of the call, and leaves
  the directionless one in place.'
