format: 1
key: 'bmv2 rejects-valid: Cannot unify type with (tuple-cast-to-generic-struct)'
title: A tuple expression cast to a specialized generic struct is refused
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(18): [--Werror=type-error] error: ''{ x =
    hdr.data.a, y = hdr.data.b }'''
  message: |-
    program.p4(18): [--Werror=type-error] error: '{ x = hdr.data.a, y = hdr.data.b }'
            pair_t<bit<8>> p = (pair_t<bit<8>>){ hdr.data.a, hdr.data.b };
                                               ^^^^^^^^^^^^^^^^^^^^^^^^^^
      ---- Actual error:
      program.p4(4): Cannot unify type 'bit<8>' with type 'T'
      struct pair_t<T> { T x; T y; }
                    ^
      ---- Originating from:
      program.p4(4): Type of initializer 'bit<8>' does not match type 'T' of field 'y' in 'struct pair_t'
      struct pair_t<T> { T x; T y; }
                    ^
      program.p4(4)
      struct pair_t<T> { T x; T y; }
                                ^
      program.p4(4)
      struct pair_t<T> { T x; T y; }
             ^^^^^^
      ---- Originating from:
      program.p4(18): Initializer type 'unknown struct' does not match expected type 'struct pair_t'
              pair_t<bit<8>> p = (pair_t<bit<8>>){ hdr.data.a, hdr.data.b };
                                                 ^^^^^^^^^^^^^^^^^^^^^^^^^^
      program.p4(4)
      struct pair_t<T> { T x; T y; }
             ^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: 'FrontEnd_14_TypeInference is the first pass that makes it ill-typed: pair_t takes 1 type
    arguments, not 0.'
  pass_name: TypeInference
  before: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            pair_t<bit<8>> p = (pair_t<bit<8>>){ hdr.data.a, hdr.data.b };
            hdr.data.d = p.y;
        }
    }
  after: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            pair_t<bit<8>> p = (pair_t){ x = hdr.data.a, y = hdr.data.b };
            hdr.data.d = p.y;
        }
    }
public_report: none
notes: A tuple expression may be given an explicit struct type ("Operations on tuple expressions"). With
  a struct that is not generic it compiles.
