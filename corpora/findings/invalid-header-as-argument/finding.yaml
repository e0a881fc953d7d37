format: 1
key: 'p4c rejects-valid in TypeInference: Cannot cast implicitly type; function, {#}'
title: '{#} is refused as the argument of a header parameter'
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(8): [--Werror=type-error] error: ''f(Invalid)'''
  message: |-
    program.p4(8): [--Werror=type-error] error: 'f(Invalid)'
            f({#});
            ^^^^^^
      ---- Actual error:
      program.p4(3): Cannot cast implicitly type 'Unknown type' to type 'header H'
      header H { }
             ^
      ---- Originating from:
      program.p4(8): Type of argument 'Invalid' (Unknown type) does not match type of parameter 'h' (header H)
              f({#});
                ^^^
      program.p4(4)
      void f(in H h) { }
                  ^
      program.p4(3)
      header H { }
             ^
      ---- Originating from:
      program.p4(4): Function type 'f' does not match invocation type '<Method call>'
      void f(in H h) { }
           ^
      program.p4(8)
              f({#});
              ^^^^^^
  rules:
  - type.braces.invalid
  - type.argument.type
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    header H { }

    void f(in H h) { }

    control c() {
        apply {
            f({#});
        }
    }

    control Block();

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: The parameter gives the type, as the target of an assignment does, where `{#}` is accepted. A compiler
  may demand a cast only where it cannot tell the type from the context.
