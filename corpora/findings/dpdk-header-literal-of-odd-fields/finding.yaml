format: 1
key: 'dpdk violation: header literal of odd fields'
title: A header with fields that are no whole bytes takes the wrong values from a list
verdict: violation
targets:
- dpdk
evidence:
  summary: packet 1 differs in hdr.h.a, hdr.h.b
  packet:
    port: 0
    data: '2100'
  allowed:
  - - port: 1
      data: '1102'
  observed:
  - port: 1
    data: '2100'
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.h.a
    allowed: '0x1'
    observed: '0x2'
    differs: true
  - name: hdr.h.c
    allowed: '0x1'
    observed: '0x1'
    differs: false
  - name: hdr.h.b
    allowed: '0x02'
    observed: '0x00'
    differs: true
  trace:
  - line 10  extract hdr.h = {a = 0x2, c = 0x1, b = 0x0}
  - line 22  extern send_to_port
  - line 23  hdr.h = {a = 0x1, c = 0x1, b = 0x2}
  - '         sent to port 1'
  rules:
  - expression.header
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
notes: '`AlignHdrMetaField` joins such fields into one, and leaves the list as it was. See backends/dpdk/dpdkArch.cpp.
  On the other side, backends/dpdk/README.md lists fields that are not whole bytes among the limits of
  the target. The compiler accepts this program all the same.'
origin: aimed
repository: p4lang/p4c
