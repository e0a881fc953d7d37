format: 1
key: 'p4c rejects-valid in SpecializeGenericTypes: Cannot unify with; function, list expression, return'
title: A function cannot return a generic struct that is specialized with a typedef
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(5): [--Werror=type-error] error: ''return
    {}'''
  message: |-
    program.p4(5): [--Werror=type-error] error: 'return {}'
        return {};
        ^^^^^^
      ---- Actual error:
      Cannot unify 'S_bit1' with 'S_T1'
      ---- Originating from:
      program.p4(5): Source expression '{}' produces a result of type 'struct S_bit1' which cannot be assigned to a left-value with type 'struct S_T1'
          return {};
                 ^^
      program.p4(2)
      struct S<T> { }
             ^
      program.p4(2)
      struct S<T> { }
             ^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: 'SpecializeGenericTypes is the first pass that makes it ill-typed: the returned value must
    be S_T1, not S_bit1.'
  pass_name: SpecializeGenericTypes
  before: |-
    S<T1> f() {
        return (S<bit<1>>){};
    }
  after: |-
    S_T1 f() {
        return (S_bit1){};
    }
public_report: none
notes: A `typedef` is another name for the same type. The compiler makes one specialization for each spelling,
  and then finds that they differ.
