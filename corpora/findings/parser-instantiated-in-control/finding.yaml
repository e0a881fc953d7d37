format: 1
key: 'p4c accepts-invalid: type.instance.place'
title: A parser can be instantiated in a control if it is never applied
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: cannot instantiate parser inner among a control''s
    declarations'
  diagnostic: 'line 10: cannot instantiate parser inner among a control''s declarations'
  rules:
  - type.instance.place
  warnings:
  - 'program.p4(10): [--Wwarn=unused] warning: ''i'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: none
notes: '"Control blocks" says that it is illegal to instantiate a parser within a control. The warning
  stays, since the bug needs an instance that is not used.'
origin: mutant
