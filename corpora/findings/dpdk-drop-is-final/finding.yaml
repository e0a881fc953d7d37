format: 1
key: 'dpdk violation: drop is final'
title: send_to_port after drop_packet does not send the packet
verdict: violation
targets:
- dpdk
evidence:
  summary: packet 1 differs in packet count
  packet:
    port: 0
    data: '0102'
  allowed:
  - - port: 1
      data: '0102'
  fields:
  - name: packet count
    allowed: '1'
    observed: '0'
    differs: true
  trace:
  - line 10  extract hdr.h = {a = 0x1, b = 0x2}
  - line 22  extern drop_packet
  - line 23  extern send_to_port
  - '         sent to port 1'
  rules:
  - pna.send
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
origin: aimed
repository: p4lang/p4c
notes: pna.p4 says of these two functions that each call replaces the effect of an earlier one, and that
  a packet is dropped when it has finished the main control. `drop_packet` becomes the instruction `drop`,
  which ends the packet at once.
