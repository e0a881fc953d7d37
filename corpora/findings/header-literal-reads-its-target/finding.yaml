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
    data: '0102'
  allowed:
  - - port: 0
      data: '0102'
  observed:
  - port: 0
    data: '02'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: length
    allowed: 2 bytes
    observed: 1 byte
    differs: true
  - name: hdr.data.a
    allowed: '0x01'
    observed: '0x02'
    differs: true
  - name: payload
    allowed: '0x02'
    observed: missing
    differs: true
  trace:
  - line 9   extract hdr.data = {a = 0x1}
  - line 16  hdr.data = {a = 0x1}
  - '         sent to port 0'
  rules:
  - expression.header
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: SimpleSwitchMidEnd_23_CopyStructures is the first pass that changes the result.
  pass_name: CopyStructures
  before: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        apply {
            hdr.data.setValid();
            hdr.data = (H){ a = hdr.data.a };
        }
    }
  after: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        H tmp;
        apply {
            hdr.data.setValid();
            {
                tmp.a = hdr.data.a;
                hdr.data = tmp;
            }
        }
    }
public_report: none
notes: Assigning a tuple expression to a header makes it valid ("Operations on headers"). To keep the
  reads apart from the writes, p4c builds the value in a temporary header that it never makes valid, and
  then copies that header. See midend/copyStructures.cpp:25.
origin: aimed
