format: 1
key: 'p4c crash in TypeInference: typeChecker.cpp Could not find type'
title: A control that is applied directly in an action crashes the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(5): Could not find type of <Declaration_Instance>(550)
    Inner_inst/3 @name("Inner") Inner Inner_inst()'
  message: |-
    In file: frontends/p4/typeChecking/typeChecker.cpp:148
    Compiler Bug: program.p4(5): Could not find type of <Declaration_Instance>(550) Inner_inst/3 @name("Inner") Inner Inner_inst()
            Inner.apply();
            ^^^^^^^^^^^^^
  diagnostic: 'line 5: cannot call control Inner in an action'
  rules:
  - type.call.control
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  p4conform: 0.1.0
seed: 1101074
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    control Inner() { apply { } }

    control c() {
        action act() {
            Inner_inst.apply();
        }
        @name("Inner") Inner() Inner_inst;
        apply {
            act();
        }
    }

    control Block();

    package Top(Block b);

    Top(c()) main;
notes: An action may apply no control or parser, so this needs an error. A parser in its place crashes
  in the same way.
origin: generated
