format: 1
key: 'dpdk crash: operator not implemented'
title: A multiplication or a saturating operator stops the compiler with an internal error
verdict: crash
targets:
- dpdk
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(23): m.MainControlT_tmp * h.h.b; not implemented.'
  message: "terminate called after throwing an instance of 'P4::Util::CompilerBug'\n  what():  In file:\
    \ backends/dpdk/dpdkHelpers.cpp:229\nCompiler Bug: program.p4(23): m.MainControlT_tmp * h.h.b; not\
    \ implemented.\n        hdr.h.b = hdr.h.a * hdr.h.b;\n                  ^^^^^^^^^^^^^^^^^\np4c-dpdk\
    \ died of SIGABRT"
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
origin: generated
repository: p4lang/p4c
notes: DPDK has no such instructions. The compiler should say so in an ordinary error.
