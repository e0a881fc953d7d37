format: 1
key: 'dpdk violation: verify error is lost'
title: For PNA, the error of a failed verify does not reach the main control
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
      data: '0100'
  observed:
  - port: 1
    data: '0101'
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
    allowed: '0x00'
    observed: '0x01'
    differs: true
  trace:
  - line 10  extract hdr.h = {a = 0x1, b = 0x0}
  - line 11  reject with error.NoMatch
  - line 23  extern send_to_port
  - line 24  else
  - '         sent to port 1'
  rules:
  - parser.verify-fails
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
origin: aimed
repository: p4lang/p4c
notes: The error is written to the input metadata of the pre-control only. See backends/dpdk/dpdkHelpers.cpp.
