format: 1
key: 'dpdk violation: checksum state is ignored'
title: get_state and set_state of InternetChecksum do nothing
verdict: violation
targets:
- dpdk
evidence:
  summary: packet 1 differs in hdr.h.b
  packet:
    port: 0
    data: '12340000'
  allowed:
  - - port: 1
      data: 1234edcb
  observed:
  - port: 1
    data: '12340000'
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.h.a
    allowed: '0x1234'
    observed: '0x1234'
    differs: false
  - name: hdr.h.b
    allowed: '0xedcb'
    observed: '0x0000'
    differs: true
  trace:
  - line 15  extract hdr.h = {a = 0x1234, b = 0x0}
  - '         action send_to_port'
  - '         meta.egress_port = 0x1'
  - '         meta.multicast_group = 0x0'
  - '         meta.drop = false'
  - line 27  extern In.ck.clear
  - line 28  extern In.ck.add
  - line 29  extern In.ck.get_state
  - line 29  hdr.h.b = 0x1234
  - line 30  extern In.ck.clear
  - line 31  extern In.ck.set_state
  - line 32  extern In.ck.get
  - line 32  hdr.h.b = 0xedcb
  - '         sent to port 1'
  rules:
  - psa.internet-checksum
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
origin: aimed
repository: p4lang/p4c
notes: Only `add`, `subtract`, `clear` and `get` are translated, and the other two are left out with no
  message. See backends/dpdk/dpdkHelpers.cpp.
