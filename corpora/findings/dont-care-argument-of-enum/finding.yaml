format: 1
key: 'bmv2 rejects-valid in ConvertEnums: Cannot cast implicitly type; dont-care-argument-of-enum'
title: A control that is given `_` for an `out` enum is refused
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(8): [--Werror=type-error] error: ''arg =
    32w0'''
  message: |-
    program.p4(8): [--Werror=type-error] error: 'arg = 32w0'
            e = E.A;
              ^
      ---- Actual error:
      program.p4(4): Cannot cast implicitly type 'bit<32>' to type 'E'
      enum E { A }
           ^
      ---- Originating from:
      program.p4(8): Source expression '32w0' produces a result of type 'bit<32>' which cannot be assigned to a left-value with type 'E'
              e = E.A;
                  ^
      program.p4(4)
      enum E { A }
           ^
    program.p4(4): [--Werror=type-error] error: 'arg' with type 'E' cannot be compared to '32w0' with type 'bit<32>'
    enum E { A }
         ^
    program.p4(9)
            x = (bit<8>)(bit)(e == E.A);
                                   ^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 940045
blame:
  explanation: 'SimpleSwitchMidEnd_9_ConvertEnums is the first pass that makes it ill-typed: the assigned
    value must be E, not bit<32>.'
  pass_name: ConvertEnums
  before: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        @name(".In.arg") E arg;
        apply {
            arg = E.A;
            hdr.h.a = (bit<8>)(bit<1>)(arg == E.A);
        }
    }
  after: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        @name(".In.arg") E arg;
        apply {
            arg = 32w0;
            hdr.h.a = (bit<8>)(bit<1>)(arg == 32w0);
        }
    }
notes: 'Any `out` argument may be `_` ("Calling convention: call by copy in/copy out"). RemoveDontcareArgs
  declares a variable for it with the type itself and not its name (frontends/p4/dontcareArgs.cpp:33).
  ConvertEnums changes only named types to `bit<32>`. SideEffectOrdering does the same for the keys of
  a table of which one has a call (frontends/p4/sideEffects.cpp:752).'
origin: generated
