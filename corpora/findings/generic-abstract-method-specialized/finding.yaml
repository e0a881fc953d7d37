format: 1
key: 'p4c crash: typeCheckDecl.cpp expected type variables'
title: A generic abstract method that is implemented for one type crashes the type checker
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: <Type_Var>(36) T/0 -> <Type_Boolean>(841) bool: expected
    no type variables'
  message: |-
    In file: frontends/p4/typeChecking/typeCheckDecl.cpp:210
    Compiler Bug: <Type_Var>(36) T/0 -> <Type_Boolean>(841) bool: expected no type variables
  diagnostic: 'line 8: f differs from the abstract method of E'
  rules:
  - type.abstract.signature
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    extern E {
        E();
        abstract void f<T>(in T x);
    }

    control c() {
        E() e = {
            void f(in bool x) { }
        };
        apply {
            e.f(true);
        }
    }

    control Block();

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: The program is invalid, since the implementation lacks the type parameter, but it should get a
  diagnostic.
origin: aimed
