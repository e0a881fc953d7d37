format: 1
key: 'bmv2 violation in LocalCopyPropagation: switch'
title: A value assigned in a switch without default is used after it even if no case matched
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
      data: '01'
  observed:
  - port: 0
    data: '02'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x01'
    observed: '0x02'
    differs: true
  trace:
  - line 9   extract hdr.data = {a = 0x0}
  - line 16  x = 0x1
  - line 17  no case
  - line 22  hdr.data.a = 0x1
  - '         sent to port 0'
  rules:
  - switch.no-case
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
        apply {
            x_0 = 8w1;
            switch (hdr.data.a) {
                8w9: {
                    x_0 = 8w2;
                }
            }
            hdr.data.a = x_0;
        }
    }
  after: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        apply {
            switch (hdr.data.a) {
                8w9: { }
            }
            hdr.data.a = 8w2;
        }
    }
public_report: none
notes: 'With no `default` label and no match, no case is executed ("Notes common to all switch statements").
  The flow analysis of a switch joins its cases and has no path past them (`SwitchStatement::visit_children`
  in ir/ir.def), so copy propagation takes one of the cases to run always. RemoveReturns makes the same
  assumption (frontends/p4/removeReturns.cpp:66): if every case returns, it skips the statements after
  the switch, though no case matched. The same fault in a switch on `action_run` was reported and mended:
  https://github.com/p4lang/p4c/issues/2153.'
origin: generated
