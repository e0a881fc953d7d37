format: 1
key: 'dpdk crash: parser loop'
title: A loop in a parser stops the compiler with an internal error
verdict: crash
targets:
- dpdk
evidence:
  summary: 'the compiler crashed: Compiler Bug: Unsupported parser loop'
  message: "Parser P state chain: start, again, again\nterminate called after throwing an instance of\
    \ 'P4::Util::CompilerBug'\n  what():  In file: backends/dpdk/dpdkProgram.cpp:475\nCompiler Bug: Unsupported\
    \ parser loop\np4c-dpdk died of SIGABRT"
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
origin: generated
repository: p4lang/p4c
notes: The README does not list loops among the limits.
