format: 1
key: 'dpdk violation: register index wraps'
title: A register write past the end goes to another cell
verdict: violation
targets:
- dpdk
evidence:
  summary: packet 1 differs in hdr.h.b
  packet:
    port: 0
    data: '0200'
  allowed:
  - - port: 1
      data: '0201'
  observed:
  - port: 1
    data: '0202'
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.h.a
    allowed: '0x02'
    observed: '0x02'
    differs: false
  - name: hdr.h.b
    allowed: '0x01'
    observed: '0x02'
    differs: true
  trace:
  - line 15  extract hdr.h = {a = 0x2, b = 0x0}
  - '         action send_to_port'
  - '         meta.egress_port = 0x1'
  - '         meta.multicast_group = 0x0'
  - '         meta.drop = false'
  - line 27  extern In.r.write
  - line 28  extern In.r.write
  - line 29  extern In.r.read
  - line 29  hdr.h.b = 0x1
  - '         sent to port 1'
  rules:
  - psa.register
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
notes: PSA says that such a write has no effect. DPDK masks the index, and the compiler adds no test.
  The cell that is spoilt is one to which the program wrote something else.
origin: aimed
repository: p4lang/p4c
