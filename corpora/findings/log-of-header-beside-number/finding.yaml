format: 1
key: 'bmv2 rejects-valid: Field cannot have type; not minimized'
title: log_msg is refused if its data has a header and a number
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: [--Werror=type-error] error: Field ''f0'' of ''struct
    tuple_0'' cannot have type ''Unknown type'''
  message: |-
    [--Werror=type-error] error: Field 'f0' of 'struct tuple_0' cannot have type 'Unknown type'
    [--Werror=type-error] error: '{ f0 = tmp, f1 = tmp_0.a, f2 = tmp_0.b }'
      ---- Actual error:
      Cannot unify type 'bit<8>' with type 'Unknown type'
      ---- Originating from:
      Type of initializer 'bit<8>' does not match type 'Unknown type' of field 'f0' in 'struct tuple_0'
      ---- Originating from:
      Initializer type 'unknown struct' does not match expected type 'struct tuple_0'
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 2100000
blame:
  explanation: The front end and the mid end finish, so the back end is at fault.
notes: '`FlattenLogMsg` spells out the fields of the header, and gives the number a field of unknown type.
  Either alone is accepted.'
origin: generated
