format: 1
key: 'bmv2 rejects-valid: declaration not found; not minimized'
title: A constructor call as an argument is lost in a sub-parser that is given a struct
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(23): [--Werror=not-found] error: tmp: declaration
    not found'
  message: |-
    program.p4(23): [--Werror=not-found] error: tmp: declaration not found
        Use(Set()) use;
            ^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 3300259
blame:
  explanation: 'FrontEnd_49_MoveConstructors is the first pass that makes it ill-typed: tmp is not declared.'
  pass_name: MoveConstructors
  before: |-
    parser Outer(inout bit<8> v)(S k) {
        @name("use") Use(Set()) use_0;
        state start {
            use_0.apply(v);
            v = v + k.f;
            transition accept;
        }
    }

    control Nothing(inout headers_t hdr, inout meta_t meta) { apply @hidden { } }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply @hidden { } }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply @hidden { } }
  after: |-
    parser Outer(inout bit<8> v)(S k) {
        @name("use") Use(tmp) use_0;
        state start {
            use_0.apply(v);
            v = v + k.f;
            transition accept;
        }
    }

    control Nothing(inout headers_t hdr, inout meta_t meta) { apply { } }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }
notes: MoveConstructors replaces `Set()` by a temporary whose declaration cannot then be found. The program
  compiles if `Set()` is given a name first, or if the parameter of `Outer` is a number.
origin: generated
