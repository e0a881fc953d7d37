format: 1
key: 'p4c crash: typeCheckExpr.cpp default Expected type for the select expression got'
title: A value set as the key of a select crashes the type checker
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(6): select{values} {'
  message: |-
    In file: frontends/p4/typeChecking/typeCheckExpr.cpp:2397
    Compiler Bug: program.p4(6): select{values} {
      default: accept }: Expected a tuple type for the select expression, got <Type_Set>(1812)<tuple<bit<8>>>
            transition select(values) {
                       ^
    program.p4(6)
            transition select(values) {
                              ^^^^^^
  diagnostic: 'line 6: cannot select on value_set<bit<8>>'
  rules:
  - type.select.key
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    parser p() {
        value_set<bit<8>>(1) values;
        state start {
            transition select(values) {
                default: accept;
            }
        }
    }

    parser Block();

    package Top(Block b);

    Top(p()) main;
public_report: https://github.com/p4lang/p4c/issues/4913
notes: The program is invalid, since a value set is a label and no key, but it should get a diagnostic.
origin: aimed
