format: 1
key: 'p4c rejects-valid: Read-only value used for parameter'
title: A slice of all the bits of an int<W> is refused as an inout argument
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(5): [--Werror=type-error] error: ''f((bit<8>)x)'''
  message: |-
    program.p4(5): [--Werror=type-error] error: 'f((bit<8>)x)'
            f(x[7:0]);
            ^^^^^^^^^
      ---- Actual error:
      program.p4(5): : Read-only value used for out/inout parameter 'x'
              f(x[7:0]);
                ^^^^^^
      program.p4(1)
      extern void f(inout bit<8> x);
                                 ^
      ---- Originating from:
      program.p4(1): Function type 'f' does not match invocation type '<Method call>'
      extern void f(inout bit<8> x);
                  ^
      program.p4(5)
              f(x[7:0]);
              ^^^^^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: 'StrengthReduction is the first pass that makes it ill-typed: argument x of f must be an
    l-value, but it is a computed value.'
  pass_name: StrengthReduction
  before: |-
    control c(inout int<8> x) {
        apply {
            f(x[7:0]);
        }
    }
  after: |-
    control c(inout int<8> x) {
        apply {
            f((bit<8>)x);
        }
    }
public_report: none
notes: A slice of an l-value is an l-value. The compiler rewrites this one as a cast, and then refuses
  the cast.
origin: aimed
