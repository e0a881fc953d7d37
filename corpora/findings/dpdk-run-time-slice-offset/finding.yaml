format: 1
key: 'dpdk crash: run time slice offset'
title: A slice with an offset that is known only at run time stops the compiler
verdict: crash
targets:
- dpdk
evidence:
  summary: 'the compiler crashed: Compiler Bug: Untraversed node'
  message: |-
    PlusSlice
    terminate called after throwing an instance of 'P4::Util::CompilerBug'
      what():  In file: backends/dpdk/dpdkArch.cpp:41
    Compiler Bug: Untraversed node
    p4c-dpdk died of SIGABRT
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
seed: 321
notes: No pass lowers `PlusSlice` for this back end. A target may refuse one, but with an ordinary error.
origin: generated
repository: p4lang/p4c
