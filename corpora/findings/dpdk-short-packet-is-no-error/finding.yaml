format: 1
key: 'dpdk violation: short packet is no error'
title: A packet that is too short for extract gives NoError
verdict: violation
targets:
- dpdk
evidence:
  summary: packet 1 differs in packet count
  packet:
    port: 0
    data: '01'
  allowed:
  - []
  observed:
  - port: 1
    data: '01'
  fields:
  - name: packet count
    allowed: '0'
    observed: '1'
    differs: true
  trace:
  - line 15  reject with error.PacketTooShort
  - line 25  else
  - '         dropped after ingress'
  rules:
  - packet.too-short
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
origin: aimed
repository: p4lang/p4c
notes: PSA says that a parser error is passed to ingress in `parser_error`. The compiler tests no length,
  and DPDK's `extract` instruction tests none either.
