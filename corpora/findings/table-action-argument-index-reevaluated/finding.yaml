format: 1
key: 'bmv2 violation in RemoveActionParameters: next, run-time index, stack, table'
title: An action of a table copies out to the stack index as it is after the action
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.s[0].f, hdr.s[1].f
  packet:
    port: 0
    data: '010203041122'
  packet_fields:
  - name: hdr.data.a
    value: '0x01'
  - name: hdr.data.b
    value: '0x02'
  - name: hdr.data.c
    value: '0x03'
  - name: hdr.data.d
    value: '0x04'
  - name: hdr.s.next.f
    value: '0x11'
  - name: hdr.s.next.f
    value: '0x22'
  allowed:
  - - port: 0
      data: '000203041107'
  observed:
  - port: 0
    data: '000203040722'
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
    allowed: '0x02'
    observed: '0x02'
    differs: false
  - name: hdr.data.c
    allowed: '0x03'
    observed: '0x03'
    differs: false
  - name: hdr.data.d
    allowed: '0x04'
    observed: '0x04'
    differs: false
  - name: hdr.s[0].f
    allowed: '0x11'
    observed: '0x07'
    differs: true
  - name: hdr.s[1].f
    allowed: '0x07'
    observed: '0x22'
    differs: true
  trace:
  - line 11  extract hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 12  extract hdr.s.next = {f = 0x11}
  - line 13  extract hdr.s.next = {f = 0x22}
  - line 23  table In.t misses
  - line 19  action In.go
  - line 20  r = 0x7
  - line 21  hdr.data.a = 0x0
  - '         sent to port 0'
  rules:
  - call.copy-out
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
minimized: false
blame:
  explanation: FrontEnd_59_RemoveActionParameters is the first pass that changes the result.
  pass_name: RemoveActionParameters
  before: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name("go") action go_0(@name("r") inout bit<8> r) {
            r = 8w7;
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
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name("r") bit<8> r;
        @name("go") action go_0() {
            r = hdr.s[hdr.data.a].f;
            r = 8w7;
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
origin: aimed
