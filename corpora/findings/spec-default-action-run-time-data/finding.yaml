format: 1
key: 'spec: default-action-run-time-data'
title: May a default action's data be a run-time value?
verdict: agree
targets:
- bmv2
evidence:
  summary: 'rightly refused: this action data is not known at compile time'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
question:
  question: |-
    The default action is given a header field for its directionless parameter. Is the program
    valid?
  sections:
  - Default action
  - 'Calling convention: call by copy in/copy out'
  text: |-
    The calling convention says that when the program supplies action data, the parameter behaves as
    `in`, and the argument "need not be a compile-time known value". It makes no exception for
    tables. The section on the default action says that such arguments "are evaluated at compile
    time".
  readings:
  - The rule for default actions is the more specific one, and the program is invalid.
  - The calling convention holds for every argument that the program supplies. The field is read on each
    miss, and the packet sent is `0707`.
  affected: |-
    Authors who move a direct call of an action into a table and find it refused, and control
    planes, which must be able to read a default action's data back as constants.
  proposal: |-
    In "Calling convention: call by copy in/copy out", replace "Such an argument expression need not be a compile-time known value." with:

    > If the action is called directly, such an argument expression need not be a compile-time known
    > value. In a `default_action` or `entries` property it must be one.
  behaviours:
  - target: p4c
    does: 'refuses the program: action argument must be a compile-time constant'
  - target: bmv2
    does: 'refuses the program: action argument must be a compile-time constant'
  - target: the reference
    does: accepts the program as a departure, and then allows 0707 for the packet 0700
public_report: https://github.com/p4lang/p4c/issues/5042
