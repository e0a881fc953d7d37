format: 1
key: 'p4c crash: typeChecker.cpp Unknown destination type'
title: '{#} as the argument of a generic parameter crashes the type checker'
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: Unknown destination type'
  message: |-
    In file: frontends/p4/typeChecking/typeChecker.cpp:587
    Compiler Bug: Unknown destination type
  diagnostic: 'line 5: cannot infer the type argument T of f'
  rules:
  - type.generic.inferred
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    extern void f<T>(in T x);

    control c() {
        apply {
            f({#});
        }
    }

    control Block();

    package Top(Block b);

    Top(c()) main;
public_report: https://github.com/p4lang/p4c/issues/5288
notes: The program is invalid, since nothing tells the type of `{#}`, but it should get a diagnostic.
origin: aimed
