format: 1
key: 'bmv2 rejects-valid: Struct has field for runtime index computation'
title: The bmv2 compiler refuses a field with @name at a run-time stack index
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: [--Werror=invalid] error: BMV2: Struct has no field
    for runtime index computation 1'
  message: '[--Werror=invalid] error: BMV2: Struct has no field for runtime index computation 1'
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The front end and the mid end finish, so the back end is at fault.
public_report: none
notes: The back end looks the field up by its control-plane name, which the annotation has changed.
origin: aimed
