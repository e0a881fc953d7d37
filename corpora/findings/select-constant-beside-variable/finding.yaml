format: 1
key: 'bmv2 crash: known deviation select-on-constant-with-no-match'
title: A select on a constant and a field together stops the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: Invalid entry in parse state key'
  message: "Invalid entry in parse state key\nbad json:\n{\n\t\"type\" : \"hexstr\",\n\t\"value\" : \"\
    0x01\"\n}\nsimple_switch exited with status 1"
  packet:
    port: 0
    data: '01'
  allowed:
  - - port: 0
      data: '01'
  trace:
  - line 9   extract hdr.data = {a = 0x1}
  - '         sent to port 0'
  rules:
  - parser.select
  - keyset.product
  - keyset.singleton
  - v1model.default-port
  - v1model.send
  - v1model.unicast
  - emit.header
  - emit.parts
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
notes: The keys of a select may be any expressions. Constant folding removes a select only if all of its
  keys are constant, and the back end writes the constant into `transition_key`, where the switch takes
  only fields and lookaheads.
origin: generated
