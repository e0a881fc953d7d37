format: 1
key: 'dpdk violation: header variable copy is lost'
title: The assignment of a header variable to a header does nothing
verdict: violation
targets:
- dpdk
evidence:
  summary: packet 1 differs in hdr.h.a, hdr.h.b
  packet:
    port: 0
    data: '1234'
  allowed:
  - - port: 1
      data: '3412'
  observed:
  - port: 1
    data: '1234'
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.h.a
    allowed: '0x34'
    observed: '0x12'
    differs: true
  - name: hdr.h.b
    allowed: '0x12'
    observed: '0x34'
    differs: true
  trace:
  - line 10  extract hdr.h = {a = 0x12, b = 0x34}
  - line 22  extern send_to_port
  - line 23  v = {a = 0x34, b = 0x12}
  - line 24  hdr.h = {a = 0x34, b = 0x12}
  - '         sent to port 1'
  rules:
  - statement.assign-compound-value
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
seed: 305
notes: '`ElimHeaderCopy` deletes each assignment between a variable and another header, and renames only
  the later uses of the variable. What it held before is lost. See backends/dpdk/dpdkArch.cpp.'
origin: generated
repository: p4lang/p4c
