format: 1
key: 'p4c rejects-valid in SpecializeGenericTypes: Cannot unify with; function, list expression, return'
title: A function cannot return a generic struct that is specialized with a typedef
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(5): [--Werror=type-error] error: ''return
    { a = 8w1 }'''
  message: |-
    program.p4(5): [--Werror=type-error] error: 'return { a = 8w1 }'
        return { 1 };
        ^^^^^^
      ---- Actual error:
      Cannot unify 'S_bit8' with 'S_B'
      ---- Originating from:
      program.p4(5): Source expression '{ a = 8w1 }' produces a result of type 'struct S_bit8' which cannot be assigned to a left-value with type 'struct S_B'
          return { 1 };
                 ^^^^^
      program.p4(2)
      struct S<T> { T a; }
             ^
      program.p4(2)
      struct S<T> { T a; }
             ^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: 'SpecializeGenericTypes is the first pass that makes it ill-typed: the returned value must
    be S_B, not S_bit8.'
  pass_name: SpecializeGenericTypes
  before: |-
    S<B> f() {
        return (S<bit<8>>){ a = 8w1 };
    }
  after: |-
    S_B f() {
        return (S_bit8){ a = 8w1 };
    }
public_report: none
notes: A `typedef` is another name for the same type. The compiler makes one specialization for each spelling,
  and then finds that they differ.
