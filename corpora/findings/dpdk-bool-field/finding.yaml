format: 1
key: 'dpdk crash: bool field'
title: A bool in a header stops the compiler
verdict: crash
targets:
- dpdk
evidence:
  summary: 'the compiler crashed: Compiler Bug: header fields should be of type bit<> or varbit<>found
    this a'
  message: "terminate called after throwing an instance of 'P4::Util::CompilerBug'\n  what():  In file:\
    \ backends/dpdk/dpdkArch.cpp:447\nCompiler Bug: header fields should be of type bit<> or varbit<>found\
    \ this a\np4c-dpdk died of SIGABRT"
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
origin: generated
repository: p4lang/p4c
