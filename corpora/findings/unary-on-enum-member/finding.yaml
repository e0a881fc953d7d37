format: 1
key: 'p4c rejects-valid: expected integer value'
title: A unary operator or a slice on a member of a serializable enum is refused
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(4): [--Werror=expected] error: E.A: expected
    an integer value'
  message: |-
    program.p4(4): [--Werror=expected] error: E.A: expected an integer value
        bit<8> x = ~E.A;
                    ^^^
  warnings:
  - 'program.p4(3): [--Wwarn=unused] warning: ''c'' is unused'
  - 'program.p4(4): [--Wwarn=unused] warning: ''x'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    enum bit<8> E { A = 8w1 }

    action c() {
        bit<8> x = ~E.A;
    }
public_report: none
notes: '"Implicit casts" names unary operations among the places where an enum is cast to its underlying
  type. `-E.A` and `E.A[3:0]` are refused too.'
origin: aimed
