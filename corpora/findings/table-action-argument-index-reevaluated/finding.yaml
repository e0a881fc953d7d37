format: 1
key: 'bmv2 violation in RemoveActionParameters: next, run-time index, stack, table'
title: An action of a table copies out to the stack index as it is after the action
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.s[0].f
  packet:
    port: 0
    data: '0111'
  packet_fields:
  - name: hdr.data.a
    value: '0x01'
  - name: hdr.s.next.f
    value: '0x11'
  allowed:
  - - port: 0
      data: '0011'
  observed:
  - port: 0
    data: '0000'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x00'
    observed: '0x00'
    differs: false
  - name: hdr.s[0].f
    allowed: '0x11'
    observed: '0x00'
    differs: true
  trace:
  - '         2 bytes arrive on port 0'
  - line 7   parser P
  - line 8   state start
  - line 9   extract hdr.data = {a = 0x1}
  - line 10  extract hdr.s.next = {f = 0x11}
  - line 15  control In
  - line 19  table In.t misses
  - line 16  action In.go
  - line 17  hdr.data.a = 0x0
  - line 31  control C1
  - line 33  emit hdr.data, hdr.s[0]
  - '         sent to port 0'
  rules:
  - call.copy-in
  - call.copy-out
  - header.write-invalid
  - stack.run-time-index
  - table.apply
  - table.bound-argument
  - table.miss
  - unspecified.invalid-header
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: FrontEnd_59_RemoveActionParameters is the first pass that changes the result.
  pass_name: RemoveActionParameters
  before: |-
    control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
        @name("go") action go_0(@name("r") inout bit<8> r) {
            hdr.data.a = 8w0;
        }
        @name("t") table t {
            actions = { go_0(hdr.s[hdr.data.a].f); }
            default_action = go_0(hdr.s[hdr.data.a].f);
        }
        apply {
            t.apply();
        }
    }
  after: |-
    control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
        @name("r") bit<8> r;
        @name("go") action go_0() {
            r = hdr.s[hdr.data.a].f;
            hdr.data.a = 8w0;
            hdr.s[hdr.data.a].f = r;
        }
        @name("t") table t {
            actions = { go_0(); }
            default_action = go_0();
        }
        apply {
            t.apply();
        }
    }
public_report: none
notes: 'The l-value of an `inout` argument is saved before the call ("Calling convention: call by copy
  in/copy out"). p4c does so for direct calls, but not for the arguments in an `actions` list.'
