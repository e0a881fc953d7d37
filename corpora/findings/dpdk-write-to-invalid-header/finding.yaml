format: 1
key: 'dpdk violation: write to invalid header'
title: A write to a field of an invalid header changes the payload of a packet
verdict: violation
targets:
- dpdk
evidence:
  summary: packet 2 differs in payload
  packet:
    port: 0
    data: '02000000'
  allowed:
  - - port: 1
      data: '02000000'
  observed:
  - port: 1
    data: 02000900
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
    allowed: '0x00'
    observed: '0x00'
    differs: false
  - name: payload
    allowed: '0x0000'
    observed: '0x0900'
    differs: true
  trace:
  - line 10  extract hdr.h = {a = 0x2, b = 0x0}
  - line 29  extern send_to_port
  - line 30  hdr.g.a = 0x9
  - '         sent to port 1'
  rules:
  - header.write-invalid
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
origin: generated
repository: p4lang/p4c
notes: A header still points into the buffer of the packet from which that thread last extracted it, and
  the write is not guarded. The specification says that such a write must change no defined state. Here
  the second packet meets the thread and the buffer of the first.
