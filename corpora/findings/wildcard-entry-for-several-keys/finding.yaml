format: 1
key: 'bmv2 rejects-valid: Size entry keyset must match the table key set size'
title: The entry _ is refused for a table with more than one key
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(8): [--Werror=type-error] error: { DefaultExpression
    }: Size of entry keyset must match the table key set size'
  message: |-
    program.p4(8): [--Werror=type-error] error: { DefaultExpression }: Size of entry keyset must match the table key set size
                _: NoAction;
                ^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    control c(in bit<8> x, in bit<8> y) {
        table t {
            key = { x: ternary; y: ternary; }
            actions = { NoAction(); }
            entries = {
                default: NoAction();
            }
            default_action = NoAction();
        }
        apply {
            t.apply();
        }
    }

    control Block(in bit<8> x, in bit<8> y);

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: The example in "Entries" ends with just such an entry.
origin: aimed
