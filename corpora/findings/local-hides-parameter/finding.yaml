format: 1
key: 'p4c rejects-valid: declaration shadows parameter'
title: A variable in an inner block is refused if it hides a parameter
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(5): [--Werror=shadow] error: declaration
    of ''x'' shadows a parameter ''x'''
  message: |-
    program.p4(5): [--Werror=shadow] error: declaration of 'x' shadows a parameter 'x'
            bit<8> x = 1;
                   ^
    program.p4(3)
    action a(in bit<8> x) {
                       ^
  rules:
  - type.name.unique
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in CheckShadowing.
  pass_name: CheckShadowing
  before: |-
    action a(in bit<8> x) {
        {
            bit<8> x = 1;
        }
    }

    control c() {
        apply {
            a(1);
        }
    }

    control Block();

    package Top(Block b);

    Top(c()) main;
public_report: https://github.com/p4lang/p4c/issues/5092
notes: '"Name resolution" resolves names inside-out, and allows only a warning for shadowing. p4c''s own
  test issue2544_shadowing1.p4 expects the error.'
origin: aimed
