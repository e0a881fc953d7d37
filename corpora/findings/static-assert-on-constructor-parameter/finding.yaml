format: 1
key: 'p4c rejects-valid in StaticAssert: Could not evaluate constant; static_assert, sub-block'
title: static_assert is refused on a constructor parameter
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(5): [--Werror=unexpected] error: Could not
    evaluate static_assert to a constant: enabled'
  message: |-
    program.p4(5): [--Werror=unexpected] error: Could not evaluate static_assert to a constant: enabled
            static_assert(enabled);
                          ^^^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in StaticAssert.
  pass_name: StaticAssert
  before: |-
    control d()(bool enabled) {
        apply {
            static_assert(enabled);
        }
    }

    control c() {
        d(true) i;
        apply {
            i.apply();
        }
    }

    control Block();

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: A constructor parameter is compile-time known, which is all that static_assert demands, and here
  it is true.
origin: aimed
