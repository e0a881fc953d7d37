format: 1
key: 'bmv2 violation in PassRepeated: constant =='
title: Two members of a serializable enum with the same value compare as unequal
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
  - line 9   parser Parse
  - line 10  state start
  - line 11  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 16  control In
  - line 18  then
  - line 19  hdr.data.d = 0xee
  - line 28  control Deparse
  - line 30  hdr.data
  - '         sent to port 0'
  rules:
  - statement.assign
  - statement.if
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: FrontEnd_27_PassRepeated is the first pass that changes the result.
  pass_name: PassRepeated
  before: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            if (e_t.P == e_t.Q) {
                hdr.data.d = (bit<8>)8w0xEE;
            }
        }
    }
  after: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            ;
        }
    }
public_report: none
notes: Several members may map to one value ("Operations on `enum` types"), and at run time p4c compares
  the values. Constant folding compares the names, in `==` and in `select`.
