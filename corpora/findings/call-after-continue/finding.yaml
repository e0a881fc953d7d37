format: 1
key: 'p4c crash: def_use.h definitions found for'
title: A field passed to a call that follows continue crashes def-use analysis
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: no definitions found for <Type_Boolean>(152) bool h_0/h.$valid'
  message: |-
    In file: frontends/p4/def_use.h:522
    Compiler Bug: no definitions found for <Type_Boolean>(152) bool h_0/h.$valid
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in SimplifyDefUse.
  pass_name: SimplifyDefUse
  before: |-
    header H { bit<8> a; }

    control c(inout bit<8> x) {
        @name("h") H h_0;
        @name("i") bit<8> i_0;
        @name("p_0") bit<8> p;
        apply {
            h_0.setValid();
            h_0 = (H){ a = x };
            for (i_0 = 8w0; i_0 < 8w2; i_0 = i_0 + 8w1) {
                continue;
                @inlinedFrom("f") {
                    p = h_0.a;
                    p = 8w1;
                    h_0.a = p;
                }
            }
            x = h_0.a;
        }
    }

    control Block(inout bit<8> x);

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: The call cannot be reached, and the analysis has no definitions there.
origin: generated
