format: 1
key: 'p4c crash in EliminateInvalidHeaders: alias.h Null root; aggregate assignment, setInvalid'
title: '{#} in an action that a table lists and that is also called crashes the compiler'
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: frontends/p4/alias.h:35: Null root'
  message: |-
    In file: frontends/p4/alias.h:35
    Compiler Bug: frontends/p4/alias.h:35: Null root
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: 'MidEnd_3_EliminateInvalidHeaders is the first pass that makes it ill-typed: ih is not
    declared.'
  pass_name: EliminateInvalidHeaders
  before: |-
    control c(inout S s) {
        @noWarn("unused") @name(".NoAction") action NoAction_1() { }
        @name(".c.a") action a_1() {
            s.h = (H){#};
        }
        @name(".c.a") action a_2() {
            s.h = (H){#};
        }
        @name(".c.t") table t_0 {
            actions = { a_1(); @defaultonly NoAction_1(); }
            default_action = NoAction_1();
        }
        apply {
            a_2();
            t_0.apply();
        }
    }
  after: |-
    control c(inout S s) {
        @noWarn("unused") @name(".NoAction") action NoAction_1() { }
        @name(".c.a") action a_1() {
            H ih;
            ih.setInvalid();
            s.h = ih;
        }
        @name(".c.a") action a_2() {
            s.h = ih;
        }
        @name(".c.t") table t_0 {
            actions = { a_1(); @defaultonly NoAction_1(); }
            default_action = NoAction_1();
        }
        apply {
            a_2();
            t_0.apply();
        }
    }
public_report: none
notes: 'Both copies of the action share one temporary. Other forms of the program are refused with "ih:
  declaration not found".'
