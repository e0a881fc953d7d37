format: 1
key: 'dpdk crash: bool field'
title: A bool in a header stops the compiler
verdict: crash
targets:
- dpdk
evidence:
  summary: 'the compiler crashed: Compiler Bug: header fields should be of type bit<> or varbit<>found
    this a'
  message: |-
    terminate called after throwing an instance of 'P4::Util::CompilerBug'
      what():  In file: backends/dpdk/dpdkArch.cpp:447
    Compiler Bug: header fields should be of type bit<> or varbit<>found this a
    p4c-dpdk died of SIGABRT
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
notes: A header may have a `bool` field ("Header types"). A target may refuse one, but with an ordinary
  error.
origin: generated
repository: p4lang/p4c
