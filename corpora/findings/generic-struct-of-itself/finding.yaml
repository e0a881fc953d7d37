format: 1
key: 'p4c rejects-valid: contains self type argument Compilation cannot continue due errors'
title: A generic struct is refused as its own type argument
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(4): [--Werror=type-error] error: Box: contains
    self ''struct Box'' as type argument'
  message: |-
    program.p4(4): [--Werror=type-error] error: Box: contains self 'struct Box' as type argument
        Box<Box<bool>> x;
        ^^^
    program.p4(1)
    struct Box<T> { }
           ^^^
    Compilation cannot continue due to type errors
  warnings:
  - 'program.p4(1): [--Wwarn=unused] warning: ''T'' is unused'
  - 'program.p4(3): [--Wwarn=unused] warning: ''c'' is unused'
  - 'program.p4(4): [--Wwarn=unused] warning: ''x'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    struct Box<T> { }

    action c() {
        Box<Box<bool>> x;
    }
public_report: https://github.com/p4lang/p4c/issues/5240
notes: '`Box<Box<bool>>` is finite, and no rule forbids it. p4c''s own test issue3291.p4 expects the error.'
origin: aimed
