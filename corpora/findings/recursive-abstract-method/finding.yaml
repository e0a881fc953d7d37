format: 1
key: 'p4c crash in SimplifyDefUse: function'
title: An abstract method that calls itself through this kills the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: p4test died of SIGSEGV'
  message: p4test died of SIGSEGV
  diagnostic: 'line 8: f calls itself'
  rules:
  - type.abstract.recursion
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in SimplifyDefUse.
  pass_name: SimplifyDefUse
  before: |-
    extern E {
        E();
        abstract void f();
    }

    control c() {
        @name("e") E() e_0 = {
            void f() {
                this.f();
            }
        };
        apply {
            e_0.f();
        }
    }

    control Block();

    package Top(Block b);

    Top(c()) main;
public_report: https://github.com/p4lang/p4-spec/issues/973
notes: The program is invalid, since P4 has no recursion, but it should get a diagnostic. The public report
  is a question to the specification.
origin: aimed
