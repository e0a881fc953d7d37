format: 1
key: 'bmv2 rejects-valid: Cannot cast implicitly type; not minimized'
title: A table with an enum key is refused if another key has a call
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(27): [--Werror=type-error] error: ''key_0
    = kind'''
  message: |-
    program.p4(27): [--Werror=type-error] error: 'key_0 = kind'
            key = { kind: exact; step(hdr.data.a): exact @name("k"); }
                    ^^^^
      ---- Actual error:
      program.p4(5): Cannot cast implicitly type 'bit<32>' to type 'kind_t'
      enum kind_t { A, B }
           ^^^^^^
      ---- Originating from:
      program.p4(27): Source expression 'kind' produces a result of type 'bit<32>' which cannot be assigned to a left-value with type 'kind_t'
              key = { kind: exact; step(hdr.data.a): exact @name("k"); }
                      ^^^^
      program.p4(5)
      enum kind_t { A, B }
           ^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
seed: 2102120
blame:
  explanation: 'SimpleSwitchMidEnd_9_ConvertEnums is the first pass that makes it ill-typed: the assigned
    value must be kind_t, not bit<32>.'
  pass_name: ConvertEnums
  before: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name(".In.kind") kind_t kind_0;
        @name(".In.key_0") kind_t key_0;
        @name(".In.key_1") bit<8> key_1;
        @name(".In.v_0") bit<8> v;
        @name(".In.retval") bit<8> retval;
        @name(".In.inlinedRetval") bit<8> inlinedRetval_0;
        @noWarn("unused") @name(".NoAction") action NoAction_1() { }
        @name(".In.lookup") table lookup_0 {
            key = { key_0: exact @name("kind"); key_1: exact @name("k"); }
            actions = { NoAction_1(); }
            default_action = NoAction_1();
        }
        apply {
            kind_0 = kind_t.A;
            key_0 = kind_0;
            v = hdr.data.a;
            v = v + 8w1;
            retval = v;
            hdr.data.a = v;
            inlinedRetval_0 = retval;
            key_1 = inlinedRetval_0;
            lookup_0.apply();
        }
    }
  after: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name(".In.kind") bit<32> kind_0;
        @name(".In.key_0") kind_t key_0;
        @name(".In.key_1") bit<8> key_1;
        @name(".In.v_0") bit<8> v;
        @name(".In.retval") bit<8> retval;
        @name(".In.inlinedRetval") bit<8> inlinedRetval_0;
        @noWarn("unused") @name(".NoAction") action NoAction_1() { }
        @name(".In.lookup") table lookup_0 {
            key = { key_0: exact @name("kind"); key_1: exact @name("k"); }
            actions = { NoAction_1(); }
            default_action = NoAction_1();
        }
        apply {
            kind_0 = 32w0;
            key_0 = kind_0;
            v = hdr.data.a;
            v = v + 8w1;
            retval = v;
            hdr.data.a = v;
            inlinedRetval_0 = retval;
            key_1 = inlinedRetval_0;
            lookup_0.apply();
        }
    }
notes: '`SideEffectOrdering` moves every key into a variable. That of the enum keeps its type when `ConvertEnums`
  turns the others into `bit<32>`. It may have one cause with `dont-care-argument-of-enum`.'
origin: generated
