format: 1
key: 'bmv2 violation in CopyStructures: aggregate assignment'
title: A header assigned a list of its own fields becomes invalid
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in length, hdr.data.a
  packet:
    port: 0
    data: 0102030499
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
    value: '99'
  allowed:
  - - port: 0
      data: 0201030499
  observed:
  - port: 0
    data: '99'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: length
    allowed: 5 bytes
    observed: 1 bytes
    differs: true
  - name: hdr.data.a
    allowed: '0x02'
    observed: '0x99'
    differs: true
  - name: hdr.data.b
    allowed: '0x01'
    observed: missing
    differs: true
  - name: hdr.data.c
    allowed: '0x03'
    observed: missing
    differs: true
  - name: hdr.data.d
    allowed: '0x04'
    observed: missing
    differs: true
  - name: payload
    allowed: '0x99'
    observed: missing
    differs: true
  trace:
  - '         5 bytes arrive on port 0'
  - line 8   parser Parse
  - line 9   state start
  - line 10  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 15  control In
  - line 17  hdr.data = {a = 0x2, b = 0x1, c = 0x3, d = 0x4}
  - line 25  control Deparse
  - line 27  hdr.data
  - '         sent to port 0'
  rules:
  - expression.header
  - statement.assign
  - statement.assign-compound-value
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: SimpleSwitchMidEnd_23_CopyStructures is the first pass that changes the result.
  pass_name: CopyStructures
  before: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            hdr.data.setValid();
            hdr.data = (data_t){ a = hdr.data.b, b = hdr.data.a, c = hdr.data.c, d = hdr.data.d };
        }
    }
  after: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        data_t tmp;
        apply {
            hdr.data.setValid();
            {
                tmp.a = hdr.data.b;
                tmp.b = hdr.data.a;
                tmp.c = hdr.data.c;
                tmp.d = hdr.data.d;
                hdr.data = tmp;
            }
        }
    }
public_report: none
notes: Assigning a tuple expression to a header makes it valid ("Operations on headers"). To keep the
  reads apart from the writes, p4c builds the value in a temporary header that it never makes valid, and
  then copies that header.
