format: 1
key: 'dpdk crash: complement of odd width'
title: ~ of a number that is no whole bytes gives a field that DPDK does not load
verdict: crash
targets:
- dpdk
evidence:
  summary: 'the switch crashed: DPDK refuses the compiler''s output: a field of the metadata is no whole
    bytes'
  message: 'DPDK refuses the compiler''s output: a field of the metadata is no whole bytes'
  packet:
    port: 0
    data: '1200'
  allowed:
  - - port: 1
      data: 120d
  trace:
  - line 10  extract hdr.h = {a = 0x12, b = 0x0}
  - line 22  extern send_to_port
  - line 23  hdr.h.b = 0xd
  - '         sent to port 1'
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
seed: 217
notes: The temporary `tmpxor` is added to the metadata after `ByteAlignment` has run, so it keeps the
  operand's width. See backends/dpdk/dpdkHelpers.cpp.
origin: generated
repository: p4lang/p4c
