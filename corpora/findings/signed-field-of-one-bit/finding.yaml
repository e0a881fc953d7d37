format: 1
key: 'bmv2 crash: fields.cpp Assertion failed died SIGABRT'
title: A field of type int<1> aborts the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: simple_switch: bm_sim/fields.cpp:37: bm::Field::Field(int, bm::Header*,
    bool, bool, bool, bool, bool): Assertion `nbits > 1'' failed.'
  message: |-
    simple_switch: bm_sim/fields.cpp:37: bm::Field::Field(int, bm::Header*, bool, bool, bool, bool, bool): Assertion `nbits > 1' failed.
    simple_switch died of SIGABRT
  packet:
    port: 0
    data: '80'
  allowed:
  - - port: 0
      data: '80'
  trace:
  - '         sent to port 0'
  rules:
  - parser.accept
  - parser.start
  - v1model.default-port
  - v1model.send
  - v1model.unicast
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The specification allows `int<W>` for any `W` of 1 or more ("Signed Integers").
origin: aimed
