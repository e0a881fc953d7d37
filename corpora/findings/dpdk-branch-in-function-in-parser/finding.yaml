format: 1
key: 'dpdk crash: branch in function in parser'
title: A function with an if and a variable stops the compiler if a parser calls it
verdict: crash
targets:
- dpdk
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(10): if (x/x_0 == 0) {'
  message: |-
    In file: midend/parserUnroll.cpp:502
    Compiler Bug: program.p4(10): if (x/x_0 == 0) {
      v_0/v = 1; }: unexpected declaration or statement
        if (x == 0) {
        ^^
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
seed: 302
notes: The inlined body is a block with a declaration, within which `RemoveParserControlFlow` leaves the
  `if`. `ParsersUnroll` does not expect one. See midend/parserUnroll.cpp.
origin: generated
repository: p4lang/p4c
