format: 1
key: 'bmv2 accepts-invalid: type.entry.distinct'
title: The bmv2 compiler accepts two constant entries with the same exact key
verdict: accepts-invalid
targets:
- bmv2
evidence:
  summary: 'the compiler accepts an invalid program: an earlier entry has this key'
  diagnostic: 'line 17: an earlier entry has this key'
  rules:
  - type.entry.distinct
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
public_report: none
notes: Duplicate keys are not allowed where all keys are exact ("Entry priorities"). p4test refuses the
  program.
