format: 1
key: 'bmv2 rejects-valid: syntax unexpected; parser exception, set_metadata'
title: parser_drop is refused in a P4_14 exception handler
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(8):syntax error, unexpected ;'
  message: |-
    program.p4(8):syntax error, unexpected ;
    parser_exception p4_pe_default { parser_drop;
                                                ^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
notes: A handler ends in `return CONTROL` or `parser_drop` ("Parser Exceptions").
options:
  std: p4-14
