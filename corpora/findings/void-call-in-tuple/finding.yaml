format: 1
key: 'p4c crash in SimplifyDefUse: def_use.h Null element; f, function'
title: A call of a void function inside a tuple expression crashes the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: frontends/p4/def_use.h:169: Null element'
  message: |-
    In file: frontends/p4/def_use.h:169
    Compiler Bug: frontends/p4/def_use.h:169: Null element
  diagnostic: 'line 6: a tuple cannot hold void'
  rules:
  - type.nesting.tuple
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in SimplifyDefUse.
  pass_name: SimplifyDefUse
  before: |-
    void fn() @hidden {
    }

    extern void f<T>(in T x);
    control c() {
        void tmp;
        tuple<void> tmp_0;
        apply {
            tmp = fn();
            tmp_0 = { tmp };
            f<tuple<void>>(tmp_0);
        }
    }

    control Block();
    package Top(Block b);
    Top(c()) main;
public_report: none
notes: The program is invalid, since a tuple cannot hold void, but it should get a diagnostic.
origin: aimed
