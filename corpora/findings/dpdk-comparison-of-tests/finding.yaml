format: 1
key: 'dpdk crash: comparison of tests'
title: == between two comparisons stops the compiler
verdict: crash
targets:
- dpdk
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(23): h.h.a < 1; not implemented'
  message: "terminate called after throwing an instance of 'P4::Util::CompilerBug'\n  what():  In file:\
    \ backends/dpdk/printUtils.cpp:11\nCompiler Bug: program.p4(23): h.h.a < 1; not implemented\n    \
    \    if ((hdr.h.a < 1) == (hdr.h.b < 1)) {\n            ^^^^^^^^^^^^^\np4c-dpdk died of SIGABRT"
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
origin: generated
repository: p4lang/p4c
notes: '`LogicalExpressionUnroll` leaves a comparison in place even as the operand of another. See backends/dpdk/dpdkArch.cpp.'
