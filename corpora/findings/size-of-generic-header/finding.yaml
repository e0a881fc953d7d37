format: 1
key: 'p4c rejects-valid: width not well-defined for values type header'
title: minSizeInBits() is refused for a specialized generic header
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(5): [--Werror=unsupported] error: h.minSizeInBits():
    width not well-defined for values of type header H<...>'
  message: |-
    program.p4(5): [--Werror=unsupported] error: h.minSizeInBits(): width not well-defined for values of type header H<...>
        h.minSizeInBits();
        ^^^^^^^^^^^^^^^^^
    program.p4(4)
        H<bit> h;
        ^^^^^^
  warnings:
  - 'program.p4(1): [--Wwarn=unused] warning: ''T'' is unused'
  - 'program.p4(3): [--Wwarn=unused] warning: ''c'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    header H<T> { }

    action c() {
        H<bit<1>> h;
        h.minSizeInBits();
    }
public_report: https://github.com/p4lang/p4c/issues/3325
notes: '`H<bit>` has no type variable left, so its size is known.'
origin: aimed
