format: 1
key: 'bmv2 violation in RemoveReturns: ==, switch'
title: Statements after a switch are skipped if all its cases return, though no case matched
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.a
  packet:
    port: 0
    data: '01'
  packet_fields:
  - name: hdr.data.a
    value: '0x01'
  allowed:
  - - port: 0
      data: ee
  observed:
  - port: 0
    data: '01'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0xee'
    observed: '0x01'
    differs: true
  trace:
  - '         1 bytes arrive on port 0'
  - line 6   parser P
  - line 7   state start
  - line 8   extract hdr.data = {a = 0x1}
  - line 13  control In
  - line 15  then
  - line 15  no case
  - line 20  hdr.data.a = 0xee
  - line 27  control C1
  - line 29  emit hdr.data
  - '         sent to port 0'
  rules:
  - equal.scalar
  - switch.no-case
  - switch.value
  - statement.assign
  - statement.if
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: FrontEnd_47_RemoveReturns is the first pass that changes the result.
  pass_name: RemoveReturns
  before: |-
    control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
        apply {
            if (hdr.data.a == 8w1) {
                switch (hdr.data.a) {
                    8w9: {
                        return;
                    }
                }
            }
            hdr.data.a = 8w0xEE;
        }
    }

    control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply @hidden { } }

    control C(inout S hdr, inout S meta) { apply @hidden { } }
  after: |-
    control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
        apply {
            bool hasReturned = false;
            if (hdr.data.a == 8w1) {
                switch (hdr.data.a) {
                    8w9: {
                        {
                            hasReturned = true;
                        }
                    }
                }
            } else {
                hdr.data.a = 8w0xEE;
            }
            if (!hasReturned) { }
        }
    }

    control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }

    control C(inout S hdr, inout S meta) { apply { } }
public_report: none
notes: With no `default` label and no match, execution continues after the switch ("Notes common to all
  switch statements"). p4c takes the switch to return always, and moves what follows into an `else`.
