format: 1
key: 'bmv2 violation in RemoveReturns: ==, switch'
title: Statements after a switch are skipped if all its cases return, though no case matched
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.d
  packet:
    port: 0
    data: '0102030411223344'
  packet_fields:
  - name: hdr.data.a
    value: '0x01'
  - name: hdr.data.b
    value: '0x02'
  - name: hdr.data.c
    value: '0x03'
  - name: hdr.data.d
    value: '0x04'
  - name: payload
    value: '11223344'
  allowed:
  - - port: 0
      data: 010203ee11223344
  observed:
  - port: 0
    data: '0102030411223344'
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
    allowed: '0x02'
    observed: '0x02'
    differs: false
  - name: hdr.data.c
    allowed: '0x03'
    observed: '0x03'
    differs: false
  - name: hdr.data.d
    allowed: '0xee'
    observed: '0x04'
    differs: true
  - name: payload
    allowed: '0x11223344'
    observed: '0x11223344'
    differs: false
  trace:
  - '         8 bytes arrive on port 0'
  - line 8   parser Parse
  - line 9   state start
  - line 10  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 15  control In
  - line 17  then
  - line 18  no case
  - line 24  hdr.data.d = 0xee
  - line 32  control Deparse
  - line 34  hdr.data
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
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            if (hdr.data.a == 8w1) {
                switch (hdr.data.b) {
                    8w9: {
                        return;
                    }
                }
            }
            hdr.data.d = 8w0xEE;
        }
    }
  after: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            bool hasReturned = false;
            if (hdr.data.a == 8w1) {
                switch (hdr.data.b) {
                    8w9: {
                        {
                            hasReturned = true;
                        }
                    }
                }
            } else {
                hdr.data.d = 8w0xEE;
            }
            if (!hasReturned) { }
        }
    }
public_report: none
notes: With no `default` label and no match, execution continues after the switch ("Notes common to all
  switch statements"). p4c takes the switch to return always, and moves what follows into an `else`.
