format: 1
key: 'dpdk violation: shared subexpression'
title: A value that one expression uses twice is taken from the wrong temporary
verdict: violation
targets:
- dpdk
evidence:
  summary: packet 1 differs in hdr.h.b
  packet:
    port: 0
    data: '1000'
  allowed:
  - - port: 1
      data: '1029'
  observed:
  - port: 1
    data: '1038'
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.h.a
    allowed: '0x10'
    observed: '0x10'
    differs: false
  - name: hdr.h.b
    allowed: '0x29'
    observed: '0x38'
    differs: true
  trace:
  - line 10  extract hdr.h = {a = 0x10, b = 0x0}
  - line 22  extern send_to_port
  - line 23  v = 0x11
  - line 24  hdr.h.b = 0x29
  - '         sent to port 1'
  rules:
  - statement.assign
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
notes: Copy propagation leaves one node in two places, and `ExpressionUnroll` visits it only once, so
  the second place gets whatever was computed last. If the widths differ, the compiler stops with a type
  error. `LogicalExpressionUnroll` had the same fault until pull request 3021. See backends/dpdk/dpdkArch.cpp.
origin: generated
repository: p4lang/p4c
