format: 1
key: 'bmv2 crash: simplifySwitch.cpp Unexpected comparison with'
title: A switch on a cast of a constructor parameter crashes the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(4): Unexpected comparison 0 with (bit<2>)k;'
  message: |-
    In file: frontends/p4/simplifySwitch.cpp:25
    Compiler Bug: program.p4(4): Unexpected comparison 0 with (bit<2>)k;
                0: {
                ^
    program.p4(3)
            switch ((bit<2>)k) {
                    ^^^^^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in SimplifySwitch.
  pass_name: SimplifySwitch
  before: |-
    control d(inout bit<8> x)(bit<1> k) {
        apply {
            switch ((bit<2>)k) {
                2w0: {
                    x = 8w1;
                }
            }
        }
    }

    control c(inout bit<8> x) {
        @name("i") d(1w1) i_0;
        apply {
            i_0.apply(x);
        }
    }

    control Block(inout bit<8> x);

    package Top(Block b);

    Top(c()) main;
public_report: https://github.com/p4lang/p4c/issues/5313
notes: The expression is compile-time known, but has no value yet when the compiler tries to choose the
  case. The public report shows it with a directionless parameter of a function.
origin: generated
