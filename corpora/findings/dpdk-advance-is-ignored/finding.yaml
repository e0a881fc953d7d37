format: 1
key: 'dpdk violation: advance is ignored'
title: packet_in.advance does nothing
verdict: violation
targets:
- dpdk
evidence:
  summary: packet 1 differs in length
  packet:
    port: 0
    data: '010203'
  allowed:
  - - port: 1
      data: '0102'
  observed:
  - port: 1
    data: '010203'
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: length
    allowed: 2 bytes
    observed: 3 bytes
    differs: true
  - name: hdr.h.a
    allowed: '0x01'
    observed: '0x01'
    differs: false
  - name: hdr.h.b
    allowed: '0x02'
    observed: '0x02'
    differs: false
  trace:
  - line 10  extract hdr.h = {a = 0x1, b = 0x2}
  - line 23  extern send_to_port
  - '         sent to port 1'
  rules:
  - packet.advance
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
origin: aimed
repository: p4lang/p4c
notes: The back end translates only `extract` among the statements on a `packet_in`, and leaves out the
  others with no message. See backends/dpdk/dpdkHelpers.cpp.
