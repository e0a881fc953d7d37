format: 1
key: 'bmv2 rejects-valid: syntax unexpected IDENTIFIER expecting'
title: parse_error is refused as the target of a P4_14 select case
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(6):syntax error, unexpected IDENTIFIER, expecting
    ;'
  message: |-
    program.p4(6):syntax error, unexpected IDENTIFIER, expecting ;
        return select(data.a) { 0 : ingress; default : parse_error odd
                                                                   ^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
notes: '`case_return_value_type` includes `parse_error NAME` ("Parser Function BNF").'
options:
  std: p4-14
