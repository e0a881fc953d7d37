format: 1
key: 'dpdk violation: register read follows write'
title: A value read from a register changes with a later write to that register
verdict: violation
targets:
- dpdk
evidence:
  summary: packet 1 differs in hdr.h.b
  packet:
    port: 0
    data: '1234'
  allowed:
  - - port: 1
      data: '1200'
  observed:
  - port: 1
    data: '1212'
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
    allowed: '0x00'
    observed: '0x12'
    differs: true
  trace:
  - line 15  extract hdr.h = {a = 0x12, b = 0x34}
  - '         action send_to_port'
  - '         meta.egress_port = 0x1'
  - '         meta.multicast_group = 0x0'
  - '         meta.drop = false'
  - line 27  extern In.r.read
  - line 27  v = 0x0
  - line 28  extern In.r.write
  - line 29  hdr.h.b = 0x0
  - '         sent to port 1'
  rules:
  - psa.register
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
seed: 420
blame:
  explanation: LocalCopyPropagation is the first pass that changes the result.
  pass_name: LocalCopyPropagation
notes: '`Register.read` is `@noSideEffects`, and `LocalCopyPropagation` moves such a call to where its
  result is used, past a call that changes the extern''s state. The specification lets it be reordered
  only with other calls that have no side effects. PNA''s `read` has no such annotation, and is right.
  The pass is of the shared mid end, so the program that p4test leaves is wrong too.'
origin: generated
repository: p4lang/p4c
