format: 1
key: 'bmv2 violation in InlineActions: action, function, return'
title: The argument for action data is not evaluated before the call
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.f4
  packet:
    port: 0
    data: '00'
  packet_fields:
  - name: hdr.data.f4
    value: '0x00'
  allowed:
  - - port: 0
      data: f2
  observed:
  - port: 0
    data: '00'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.f4
    allowed: '0xf2'
    observed: '0x00'
    differs: true
  trace:
  - line 13  extract hdr.data = {f4 = 0x0}
  - line 23  action Out.act2
  - line 6   function f1
  - line 7   p6 = 0xf2
  - line 8   result = 0x0
  - line 8   return
  - line 22  action Out.act1
  - '         sent to port 0'
  rules:
  - call.copy-in
  warnings:
  - 'program.p4(22): [--Wwarn=unused] warning: ''d3'' is unused'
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
    control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) {
        @name("act1") action act1_0(@name("d3") bit<8> d3_0) { }
        @name("act2") action act2_0() {
            act1_0(f1(hdr.data.f4));
        }
        apply {
            act2_0();
        }
    }
  after: |-
    control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) {
        @name("act1") action act1_0(@name("d3") bit<8> d3_0) { }
        @name("act2") action act2_0() {
            @inlinedFrom("act1") { }
        }
        apply {
            act2_0();
        }
    }
public_report: none
notes: A directionless parameter that the program supplies behaves like an `in` parameter ("Invoking actions"),
  so its argument is evaluated once, before the call, and in the order in which the call is written. SideEffectOrdering
  leaves such an argument in place (frontends/p4/sideEffects.cpp:476), and the inliner then puts the expression
  wherever the parameter is used. For the same reason `act(d = step(x), p = x)` reads `x` for an `inout`
  parameter `p` before `step` has changed it.
origin: generated
