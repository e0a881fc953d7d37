format: 1
key: 'dpdk violation: packet length is lost'
title: packet_in.length() is accepted, and no instruction computes it
verdict: violation
targets:
- dpdk
evidence:
  summary: packet 1 differs in hdr.h.b
  packet:
    port: 0
    data: '123456'
  allowed:
  - - port: 1
      data: '120356'
  observed:
  - port: 1
    data: '120056'
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.h.a
    allowed: '0x12'
    observed: '0x12'
    differs: false
  - name: hdr.h.b
    allowed: '0x03'
    observed: '0x00'
    differs: true
  - name: payload
    allowed: '0x56'
    observed: '0x56'
    differs: false
  trace:
  - line 10  extract hdr.h = {a = 0x12, b = 0x34}
  - line 11  hdr.h.b = 0x3
  - line 23  extern send_to_port
  - '         sent to port 1'
  rules:
  - packet.length
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
seed: 1137
notes: '`ConvertStatementToDpdk` knows only `lookahead` among the methods of `packet_in` that give a value,
  and leaves out an assignment from any other. A target that has no length should refuse the call. See
  backends/dpdk/dpdkHelpers.cpp.'
origin: generated
repository: p4lang/p4c
