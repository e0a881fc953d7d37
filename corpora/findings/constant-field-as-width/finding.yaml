format: 1
key: 'p4c rejects-valid in ConstantFolding: expected constant; list expression'
title: A field of a constant struct is refused as a width
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(4): [--Werror=expected] error: (S){ 1 }.a:
    expected a constant'
  message: |-
    program.p4(4): [--Werror=expected] error: (S){ 1 }.a: expected a constant
        bit<(((S){ 1 }).a)> x;
            ^^^^^^^^^^^^^^
  warnings:
  - 'program.p4(3): [--Wwarn=unused] warning: ''c'' is unused'
  - 'program.p4(4): [--Wwarn=unused] warning: ''x'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in ConstantFolding.
  pass_name: ConstantFolding
  before: |-
    struct S { bit<1> a; }

    action c() {
        bit<(((S){ 1 }).a)> x;
    }
public_report: https://github.com/p4lang/p4c/issues/4007
notes: The specification lists a field of a known struct among the local compile-time known values. An
  element of a constant tuple and `h.minSizeInBits()` are refused too. The public report is of the last.
origin: aimed
