format: 1
key: 'bmv2 violation in LocalCopyPropagation: switch'
title: A value assigned in a switch without default is used after it even if no case matched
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
      data: '0102030111223344'
  observed:
  - port: 0
    data: '0102030211223344'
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
    allowed: '0x01'
    observed: '0x02'
    differs: true
  - name: payload
    allowed: '0x11223344'
    observed: '0x11223344'
    differs: false
  trace:
  - '         8 bytes arrive on port 0'
  - line 8   parser Parse
  - line 9   state start
  - line 10  extract hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 15  control In
  - line 17  x = 0x1
  - line 18  no case
  - line 23  hdr.data.d = 0x1
  - line 31  control Deparse
  - line 33  emit hdr.data
  - '         sent to port 0'
  rules:
  - switch.no-case
  - switch.value
  - statement.assign
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: SimpleSwitchMidEnd_32_LocalCopyPropagation is the first pass that changes the result.
  pass_name: LocalCopyPropagation
  before: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name(".In.x") bit<8> x_0;
        apply {
            x_0 = 8w1;
            switch (hdr.data.a) {
                8w9: {
                    x_0 = 8w2;
                }
            }
            hdr.data.d = x_0;
        }
    }
  after: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            switch (hdr.data.a) {
                8w9: { }
            }
            hdr.data.d = 8w2;
        }
    }
public_report: none
notes: 'With no `default` label and no match, no case is executed ("Notes common to all switch statements").
  Copy propagation takes one of the cases to run always. The same fault in a switch on `action_run` was
  reported and mended: https://github.com/p4lang/p4c/issues/2153.'
