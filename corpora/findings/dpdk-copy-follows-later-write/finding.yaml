format: 1
key: 'dpdk violation: copy follows later write'
title: A copy that is read once takes the value that its source has later
verdict: violation
targets:
- dpdk
evidence:
  summary: packet 1 differs in hdr.h.b
  packet:
    port: 0
    data: '1020'
  allowed:
  - - port: 1
      data: '0130'
  observed:
  - port: 1
    data: '0121'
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
    allowed: '0x30'
    observed: '0x21'
    differs: true
  trace:
  - line 10  extract hdr.h = {a = 0x10, b = 0x20}
  - line 22  extern send_to_port
  - line 23  v = 0x10
  - line 24  hdr.h.a = 0x1
  - line 25  hdr.h.b = 0x30
  - '         sent to port 1'
  rules:
  - statement.assign
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
seed: 320
notes: '`CopyPropagationAndElimination` removes a `mov` whose target is written once and read once, and
  reads the source in its place. It does not look for a write to the source in between. See backends/dpdk/dpdkAsmOpt.cpp.'
origin: generated
repository: p4lang/p4c
