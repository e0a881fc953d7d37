format: 1
key: 'bmv2 violation in RemoveActionParameters: next, run-time index, stack, table'
title: An action of a table copies out to the stack index as it is after the action
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.s[0].a, hdr.s[1].a
  packet:
    port: 0
    data: '010000'
  allowed:
  - - port: 0
      data: '000007'
  observed:
  - port: 0
    data: '000700'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x00'
    observed: '0x00'
    differs: false
  - name: hdr.s[0].a
    allowed: '0x00'
    observed: '0x07'
    differs: true
  - name: hdr.s[1].a
    allowed: '0x07'
    observed: '0x00'
    differs: true
  trace:
  - line 9   extract hdr.data = {a = 0x1}
  - line 10  extract hdr.s.next = {a = 0x0}
  - line 11  extract hdr.s.next = {a = 0x0}
  - line 21  table In.t misses
  - line 17  action In.go
  - line 18  r = 0x7
  - line 19  hdr.data.a = 0x0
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
  explanation: FrontEnd_59_RemoveActionParameters is the first pass that changes the result.
  pass_name: RemoveActionParameters
  before: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        @name("go") action go_0(@name("r") inout bit<8> r) {
            r = 8w7;
            hdr.data.a = 8w0;
        }
        @name("t") table t {
            actions = { go_0(hdr.s[hdr.data.a].a); }
            default_action = go_0(hdr.s[hdr.data.a].a);
        }
        apply {
            t.apply();
        }
    }
  after: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        @name("r") bit<8> r;
        @name("go") action go_0() {
            r = hdr.s[hdr.data.a].a;
            r = 8w7;
            hdr.data.a = 8w0;
            hdr.s[hdr.data.a].a = r;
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
origin: aimed
