format: 1
key: 'dpdk violation: signed comparison'
title: Signed numbers are compared as unsigned
verdict: violation
targets:
- dpdk
evidence:
  summary: packet 1 differs in hdr.h.b
  packet:
    port: 0
    data: ff00
  allowed:
  - - port: 1
      data: ff01
  observed:
  - port: 1
    data: ff00
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.h.a
    allowed: '0xff'
    observed: '0xff'
    differs: false
  - name: hdr.h.b
    allowed: '0x01'
    observed: '0x00'
    differs: true
  trace:
  - line 10  extract hdr.h = {a = 0xff, b = 0x0}
  - line 22  extern send_to_port
  - line 23  then
  - line 24  hdr.h.b = 0x1
  - '         sent to port 1'
  rules:
  - operator.order-signed
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
origin: aimed
repository: p4lang/p4c
notes: '`jmplt` and `jmpgt` compare unsigned numbers, and the compiler neither corrects for that nor refuses
  the program. See backends/dpdk/dpdkHelpers.cpp.'
