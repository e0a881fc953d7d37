format: 1
key: 'p4c rejects-valid: Function does not return value all paths'
title: A function is refused if it returns only within a switch, though that has a default
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(3): [--Werror=insufficient] error: Function
    ''f'' does not return a value on all paths'
  message: |-
    program.p4(3): [--Werror=insufficient] error: Function 'f' does not return a value on all paths
    bit<1> f(bit<1> x) {
           ^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in SimplifyDefUse.
  pass_name: SimplifyDefUse
  before: |-
    bit<1> f(bit<1> x) {
        switch (x) {
            default: {
                return 1w1;
            }
        }
    }

    control c() {
        apply {
            f(1w1);
        }
    }

    control Block();

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: Every path returns a value, as "Return statement" demands. The same function written with `if`
  and `else` is accepted.
origin: aimed
