format: 1
key: 'bmv2 violation: !=, parser_error, varbit'
title: A second extract into a varbit header fails with HeaderTooShort
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in length, payload
  packet:
    port: 0
    data: 0000000000bb
  allowed:
  - - port: 0
      data: bb
  observed:
  - port: 0
    data: 0000bb
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: length
    allowed: 1 byte
    observed: 3 bytes
    differs: true
  - name: payload
    allowed: '0xbb'
    observed: '0x00'
    differs: true
  trace:
  - line 9   extract hdr.x = {v = 0x0 (24 bits)}
  - line 10  extract hdr.x = {v = 0x0 (16 bits)}
  - '         sent to port 0'
  rules:
  - packet.extract-varbit
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: No pass of the front end or the mid end changes the result, so the back end or the switch
    is at fault.
public_report: none
notes: bmv2 adds the new size to the header's current size, and not to that of its fixed part ("Variable-width
  extraction"). See src/bm_sim/parser.cpp:259.
origin: aimed
repository: p4lang/behavioral-model
