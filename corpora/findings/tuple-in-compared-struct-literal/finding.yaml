format: 1
key: 'bmv2 rejects-valid: Cannot field from which has type'
title: A struct with a tuple in it cannot be compared with a struct expression
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(20): [--Werror=type-error] error: Cannot
    extract field f0 from { 1w1, hdr.h.b } which has type tuple<bit<1>, bit<8>>'
  message: |-
    program.p4(20): [--Werror=type-error] error: Cannot extract field f0 from { 1w1, hdr.h.b } which has type tuple<bit<1>, bit<8>>
            if (p == (Pair){ { 1, hdr.h.b } }) hdr.h.a = 1;
                             ^^^^^^^^^^^^^^
    program.p4(20): [--Werror=type-error] error: Cannot extract field f1 from { 1w1, hdr.h.b } which has type tuple<bit<1>, bit<8>>
            if (p == (Pair){ { 1, hdr.h.b } }) hdr.h.a = 1;
                             ^^^^^^^^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 920281
blame:
  explanation: 'SimpleSwitchMidEnd_22_SimplifyComparisons is the first pass that makes it ill-typed: tuple<bit<1>,
    bit<8>> has no field f0.'
  pass_name: SimplifyComparisons
  before: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        @name(".In.p") Pair p_0;
        apply {
            p_0 = (Pair){ both = (tuple_0){ f0 = 1w1, f1 = hdr.h.a } };
            if (p_0 == (Pair){ both = { 1w1, hdr.h.b } }) {
                hdr.h.a = 8w1;
            }
        }
    }
  after: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        @name(".In.p") Pair p_0;
        apply {
            p_0 = (Pair){ both = (tuple_0){ f0 = 1w1, f1 = hdr.h.a } };
            if (true && (true && p_0.both.f0 == { 1w1, hdr.h.b }.f0 && p_0.both.f1 == { 1w1, hdr.h.b }.f1)) {
                hdr.h.a = 8w1;
            }
        }
    }
notes: Structs of one type can be compared if their fields can ("Operations on struct types"), and tuples
  can be. `RemoveComplexComparisons::explode` (midend/complexComparison.cpp:98) selects fields from the
  tuple expression by name, since the tuple type has become a struct by then.
origin: generated
