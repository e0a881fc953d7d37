format: 1
key: 'p4c rejects-valid: Expression with component type cannot used'
title: A select on a value of a tuple type is refused
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(6): [--Werror=type-error] error: Expression
    ''{ pair }'' with a component of type ''struct tuple_0'' cannot be used in ''select'''
  message: |-
    program.p4(6): [--Werror=type-error] error: Expression '{ pair }' with a component of type 'struct tuple_0' cannot be used in 'select'
            transition select(pair) {
                              ^^^^
  rules:
  - type.select.key
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: 'MidEnd_15_EliminateTuples is the first pass that makes it ill-typed: cannot select on
    tuple_0.'
  pass_name: EliminateTuples
  before: |-
    parser p(packet_in packet) {
        @name(".p.pair") tuple<bit<8>, bool> pair_0;
        @name(".p.tmp") bit<8> tmp;
        @name(".p.tmp_0") bit<8> tmp_0;
        @name(".p.tmp_1") bool tmp_1;
        state start {
            tmp_0 = packet.lookahead<bit<8>>();
            tmp = tmp_0;
            tmp_1 = true;
            pair_0 = { tmp, tmp_1 };
            transition select(pair_0) {
                default: accept;
            }
        }
    }
  after: |-
    struct tuple_0 { bit<8> f0; bool f1; }

    parser p(packet_in packet) {
        @name(".p.pair") tuple_0 pair_0;
        @name(".p.tmp") bit<8> tmp;
        @name(".p.tmp_0") bit<8> tmp_0;
        @name(".p.tmp_1") bool tmp_1;
        state start {
            tmp_0 = packet.lookahead<bit<8>>();
            tmp = tmp_0;
            tmp_1 = true;
            pair_0 = (tuple_0){ f0 = tmp, f1 = tmp_1 };
            transition select(pair_0) {
                default: accept;
            }
        }
    }
public_report: none
notes: '"Select expressions" allows a tuple of bit-strings and Booleans as a key. The compiler turns the
  tuple into a struct, and then refuses the struct.'
origin: aimed
