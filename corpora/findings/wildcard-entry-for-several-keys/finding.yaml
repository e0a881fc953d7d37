format: 1
key: 'bmv2 rejects-valid: Size entry keyset must match the table key set size'
title: The entry _ is refused for a table with more than one key
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(9): [--Werror=type-error] error: { DefaultExpression
    }: Size of entry keyset must match the table key set size'
  message: |-
    program.p4(9): [--Werror=type-error] error: { DefaultExpression }: Size of entry keyset must match the table key set size
                _: hit;
                ^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    control In() {
        action hit() { }
        table t {
            key = { 8w1: ternary; 8w1: ternary; }
            actions = { hit(); @defaultonly NoAction(); }
            entries = {
                default: hit();
            }
            default_action = NoAction();
        }
        apply { }
    }
public_report: none
notes: The example in "Entries" ends with just such an entry.
origin: aimed
