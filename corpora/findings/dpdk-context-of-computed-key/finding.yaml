format: 1
key: 'dpdk crash: context of computed key'
title: With --context, a key that is no field gives a segmentation fault
verdict: crash
targets:
- dpdk
evidence:
  summary: 'the compiler crashed: p4c-dpdk died of SIGSEGV'
  message: p4c-dpdk died of SIGSEGV
  rules:
  - table.apply
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
origin: generated
repository: p4lang/p4c
notes: '`addKeyField` looks for a dot in the key''s text, and uses the result without a test. The option
  is how a control plane learns the names. See backends/dpdk/dpdkContext.cpp.'
