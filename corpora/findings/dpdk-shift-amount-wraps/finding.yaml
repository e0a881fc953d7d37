format: 1
key: 'dpdk violation: shift amount wraps'
title: A shift by 64 or more at run time does not give 0
verdict: violation
targets:
- dpdk
evidence:
  summary: packet 1 differs in hdr.h.b
  packet:
    port: 0
    data: '4001'
  allowed:
  - - port: 1
      data: '4000'
  observed:
  - port: 1
    data: '4001'
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.h.a
    allowed: '0x40'
    observed: '0x40'
    differs: false
  - name: hdr.h.b
    allowed: '0x00'
    observed: '0x01'
    differs: true
  trace:
  - line 10  extract hdr.h = {a = 0x40, b = 0x1}
  - line 22  extern send_to_port
  - line 23  hdr.h.b = 0x0
  - '         sent to port 1'
  rules:
  - operator.shift.past-width
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
origin: aimed
repository: p4lang/p4c
notes: The instruction shifts a 64-bit word by the amount as it is, and the processor takes that modulo
  64.
