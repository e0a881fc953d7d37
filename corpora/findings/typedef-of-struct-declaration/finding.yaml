format: 1
key: 'p4c rejects-valid: declaration not found; not minimized'
title: A typedef of a struct that is declared in place is refused once it is used
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(3): [--Werror=not-found] error: P: declaration
    not found'
  message: |-
    program.p4(3): [--Werror=not-found] error: P: declaration not found
    typedef struct P { bit<8> a; } Q;
                   ^
    program.p4(3): [--Werror=type-error] error: P: Cannot resolve type
    typedef struct P { bit<8> a; } Q;
                   ^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
seed: 3
blame:
  explanation: The compiler stops in EliminateTypedefs.
  pass_name: EliminateTypedefs
  before: |-
    typedef struct P { bit<8> a; } Q;

    extern void f(in P q);
notes: The grammar has `TYPEDEF derivedTypeDeclaration name` ("typedef").
origin: generated
