format: 1
key: 'bmv2 crash: Invalid entry parse state key bad json exited with status'
title: A select on a constant that no case matches stops the switch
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
  - line 8   reject with error.NoMatch
  - '         sent to port 0'
  rules:
  - parser.no-match
  - parser.select
  - parser.start
  - v1model.default-port
  - v1model.parser-error
  - v1model.send
  - v1model.unicast
  warnings:
  - 'program.p4(6): [--Wwarn=unreachable] warning: accept state in parser P is unreachable'
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The parser must reject with `NoMatch` ("Select expressions"). The constant is left as the key,
  which the switch cannot load.
origin: aimed
