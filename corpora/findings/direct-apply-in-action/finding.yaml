format: 1
key: 'p4c crash in TypeInference: typeChecker.cpp Could not find type'
title: A control that is applied directly in an action crashes the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(5): Could not find type of <Declaration_Instance>(348)
    C1_inst/1 @name("C1") C1 C1_inst()'
  message: |-
    In file: frontends/p4/typeChecking/typeChecker.cpp:148
    Compiler Bug: program.p4(5): Could not find type of <Declaration_Instance>(348) C1_inst/1 @name("C1") C1 C1_inst()
            C1.apply();
            ^^^^^^^^^^
  diagnostic: 'line 5: cannot call control C1 in an action'
  rules:
  - type.call.control
  warnings:
  - 'program.p4(3): [--Wwarn=unused] warning: control ''C'' is unused'
  - 'program.p4(4): [--Wwarn=unused] warning: ''act'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  p4conform: 0.1.0
seed: 1101074
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    control C1() { apply { } }

    control C() {
        action act() {
            C1_inst.apply();
        }
        @name("C1") C1() C1_inst;
        apply { }
    }
notes: An action may apply no control or parser, so this needs an error. A parser in its place crashes
  in the same way.
origin: generated
