format: 1
key: 'p4c crash in TypeInference: typeChecker.cpp Could not find type Property; table'
title: A default action that is named like a property of its table crashes the type checker
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(5): Could not find type of <Property>(83) size/2
    size = 1'
  message: |-
    In file: frontends/p4/typeChecking/typeChecker.cpp:148
    Compiler Bug: program.p4(5): Could not find type of <Property>(83) size/2 size = 1
            size = 1;
            ^^^^
  warnings:
  - 'program.p4(5): [--Wwarn=shadow] warning: ''size'' shadows ''size'''
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    control c() {
        action size() { }
        table t {
            actions = { size(); }
            size = 1;
            default_action = size();
        }
        apply {
            t.apply();
        }
    }

    control Block();

    package Top(Block b);

    Top(c()) main;
public_report: https://github.com/p4lang/p4c/issues/5291
notes: A table property is no value, and so hides no name. The compiler resolves `size` in the default
  action to the property. The warning comes of the same mistake.
