format: 1
key: 'bmv2 crash: terminate called after throwing instance requires objectValue nullValue died SIGABRT;
  calculated field, field_list_calculation, set_metadata'
title: A nested P4_14 field list in a checksum aborts the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: terminate called after throwing an instance of ''Json::LogicError'''
  message: |-
    terminate called after throwing an instance of 'Json::LogicError'
      what():  in Json::Value::find(begin, end): requires objectValue or nullValue
    simple_switch died of SIGABRT
  packet:
    port: 0
    data: '010000'
  allowed:
  - - port: 1
      data: '010100'
  trace:
  - line 4   standard_metadata.egress_spec = 0x1
  - line 5   extract hdr.data = {a = 0x1, sum = 0x0}
  - line 15  extern update_checksum
  - '         sent to port 1'
  rules:
  - p4-14.parser.set-metadata
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: '"A field list may reference other field lists" ("Field Lists"). p4c writes JSON that simple_switch
  cannot load.'
origin: aimed
options:
  std: p4-14
