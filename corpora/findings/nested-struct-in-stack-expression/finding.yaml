format: 1
key: 'bmv2 rejects-valid: initializer for field'
title: A header that holds a struct is refused as an element of a stack expression
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(18): [--Werror=type-error] error: ''{ i =
    { f = 8w1 } }'''
  message: |-
    program.p4(18): [--Werror=type-error] error: '{ i = { f = 8w1 } }'
            hdr.n = { { { 1 } } };
                      ^^^^^^^^^
      ---- Actual error:
      No initializer for field _i_f0
      ---- Originating from:
      program.p4(18): Initializer type 'unknown struct' does not match expected type 'header N'
              hdr.n = { { { 1 } } };
                        ^^^^^^^^^
      program.p4(4)
      header N { I i; }
             ^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 1000187
blame:
  explanation: 'SimpleSwitchMidEnd_27_FlattenHeaders is the first pass that makes it ill-typed: N has
    no field i.'
  pass_name: FlattenHeaders
  before: header N { I i; }
  after: header N { bit<8> _i_f0; }
notes: FlattenHeaders replaces the struct by its fields in the header's type, but not in braces that are
  an element of a stack expression. The same braces compile when they are assigned to one header.
origin: generated
