format: 1
key: 'bmv2 crash: fields.cpp Assertion failed died SIGABRT'
title: A field of type int<1> aborts the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: simple_switch: src/bm_sim/fields.cpp:37: bm::Field::Field(int,
    Header *, bool, bool, bool, bool, bool): Assertion `nbits > 1'' failed.'
  message: |-
    simple_switch: src/bm_sim/fields.cpp:37: bm::Field::Field(int, Header *, bool, bool, bool, bool, bool): Assertion `nbits > 1' failed.
    simple_switch died of SIGABRT
  packet:
    port: 0
    data: '8000'
  packet_fields:
  - name: hdr.data.a
    value: '0x1'
  - name: hdr.data.b
    value: '0x00'
  - name: hdr.data.d
    value: '0x00'
  allowed:
  - - port: 0
      data: 80ff
  trace:
  - '         2 bytes arrive on port 0'
  - line 8   parser Parse
  - line 9   state start
  - line 10  hdr.data = {a = 0x1, b = 0x0, d = 0x0}
  - line 15  control In
  - line 17  hdr.data.d = 0xff
  - line 25  control Deparse
  - line 27  hdr.data
  - '         sent to port 0'
  rules:
  - cast.sign-extend
  - statement.assign
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The specification allows `int<W>` for any `W` of 1 or more ("Signed Integers").
