format: 1
key: 'dpdk violation: test with empty branch'
title: A conditional in the test of an if is computed after the test
verdict: violation
targets:
- dpdk
evidence:
  summary: packet 1 differs in hdr.h.b
  packet:
    port: 0
    data: '0100'
  allowed:
  - - port: 1
      data: '0101'
  observed:
  - port: 1
    data: '0100'
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.h.a
    allowed: '0x01'
    observed: '0x01'
    differs: false
  - name: hdr.h.b
    allowed: '0x01'
    observed: '0x00'
    differs: true
  trace:
  - line 10  extract hdr.h = {a = 0x1, b = 0x0}
  - line 22  extern send_to_port
  - line 23  else
  - line 24  hdr.h.b = 0x1
  - '         sent to port 1'
  rules:
  - statement.if
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
notes: '`DismantleMuxExpressions` keeps the statements that compute a conditional until it meets an assignment,
  so those for a test land inside a branch. A cast of a boolean becomes a conditional.'
origin: generated
repository: p4lang/p4c
