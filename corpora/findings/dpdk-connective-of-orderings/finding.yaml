format: 1
key: 'dpdk violation: connective of orderings'
title: A comparison with < or > beside && is compiled as beside ||
verdict: violation
targets:
- dpdk
evidence:
  summary: packet 1 differs in hdr.h.b
  packet:
    port: 0
    data: 0901
  allowed:
  - - port: 1
      data: 0901
  observed:
  - port: 1
    data: 0909
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.h.a
    allowed: '0x09'
    observed: '0x09'
    differs: false
  - name: hdr.h.b
    allowed: '0x01'
    observed: '0x09'
    differs: true
  trace:
  - line 10  extract hdr.h = {a = 0x9, b = 0x1}
  - line 22  extern send_to_port
  - line 23  else
  - '         sent to port 1'
  rules:
  - operator.and
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
origin: aimed
repository: p4lang/p4c
notes: '`BranchingInstructionGeneration::generate` jumps to the true label for `<` and `>`, and to the
  false label for `<=` and `>=`, whichever connective it is under. So `b == 1 || a <= 5` is wrong too.
  See backends/dpdk/dpdkHelpers.cpp.'
