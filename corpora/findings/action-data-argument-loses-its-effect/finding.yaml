format: 1
key: 'bmv2 violation in InlineActions: action, function, return'
title: The argument for action data is not evaluated before the call
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.b
  packet:
    port: 0
    data: '0000'
  allowed:
  - - port: 0
      data: 01f2
  observed:
  - port: 0
    data: '0100'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x01'
    observed: '0x01'
    differs: false
  - name: hdr.data.b
    allowed: '0xf2'
    observed: '0x00'
    differs: true
  trace:
  - line 14  extract hdr.data = {a = 0x0, b = 0x0}
  - line 24  action In.go
  - line 3   function mark
  - line 4   x = 0xf2
  - line 5   result = 0x1
  - line 5   return
  - line 20  action In.put
  - line 21  hdr.data.b = 0xf2
  - line 22  hdr.data.a = 0x1
  - '         sent to port 0'
  rules:
  - call.copy-in
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 21883
blame:
  explanation: FrontEnd_55_InlineActions is the first pass that changes the result.
  pass_name: InlineActions
  before: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        @name("put") action put_0(@name("d") bit<8> d_0) {
            hdr.data.b = hdr.data.a;
            hdr.data.a = d_0;
        }
        @name("go") action go_0() {
            put_0(mark(hdr.data.a));
        }
        apply {
            go_0();
        }
    }
  after: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        @name("put") action put_0(@name("d") bit<8> d_0) {
            hdr.data.b = hdr.data.a;
            hdr.data.a = d_0;
        }
        @name("go") action go_0() {
            @inlinedFrom("put") {
                hdr.data.b = hdr.data.a;
                hdr.data.a = mark(hdr.data.a);
            }
        }
        apply {
            go_0();
        }
    }
public_report: none
notes: A directionless parameter that the program supplies behaves like an `in` parameter ("Invoking actions"),
  so its argument is evaluated once, before the call, and in the order in which the call is written. SideEffectOrdering
  leaves such an argument in place (frontends/p4/sideEffects.cpp:476), and the inliner then puts the expression
  wherever the parameter is used. For the same reason `act(d = step(x), p = x)` reads `x` for an `inout`
  parameter `p` before `step` has changed it.
origin: generated
