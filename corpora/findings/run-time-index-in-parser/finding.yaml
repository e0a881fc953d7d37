format: 1
key: 'bmv2 crash: Parser operation has invalid destination type expected bad json exited with status'
title: A write at a run-time stack index in a parser stops the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: Parser ''set'' operation has invalid destination type ''expression'',
    expected ''field'''
  message: "Parser 'set' operation has invalid destination type 'expression', expected 'field'\nbad json:\n\
    {\n\t\"op\" : \"set\",\n\t\"parameters\" : \n\t[\n\t\t{\n\t\t\t\"type\" : \"expression\",\n\t\t\t\"\
    value\" : \n\t\t\t{\n\t\t\t\t\"left\" : \n\t\t\t\t{\n\t\t\t\t\t\"type\" : \"expression\",\n\t\t\t\t\
    \t\"value\" : \n\t\t\t\t\t{\n\t\t\t\t\t\t\"left\" : \n\t\t\t\t\t\t{\n\t\t\t\t\t\t\t\"type\" : \"header_stack\"\
    ,\n\t\t\t\t\t\t\t\"value\" : \"s\"\n\t\t\t\t\t\t},\n\t\t\t\t\t\t\"op\" : \"dereference_header_stack\"\
    ,\n\t\t\t\t\t\t\"right\" : \n\t\t\t\t\t\t{\n\t\t\t\t\t\t\t\"type\" : \"field\",\n\t\t\t\t\t\t\t\"\
    value\" : \n\t\t\t\t\t\t\t[\n\t\t\t\t\t\t\t\t\"data\",\n\t\t\t\t\t\t\t\t\"a\"\n\t\t\t\t\t\t\t]\n\t\
    \t\t\t\t\t}\n\t\t\t\t\t}\n\t\t\t\t},\n\t\t\t\t\"op\" : \"access_field\",\n\t\t\t\t\"right\" : 0\n\t\
    \t\t}\n\t\t},\n\t\t{\n\t\t\t\"type\" : \"hexstr\",\n\t\t\t\"value\" : \"0x07\"\n\t\t}\n\t]\n}\nsimple_switch\
    \ exited with status 1"
  packet:
    port: 0
    data: '0011'
  packet_fields:
  - name: hdr.data.a
    value: '0x00'
  - name: hdr.s.next.a
    value: '0x11'
  allowed:
  - - port: 0
      data: '0007'
  trace:
  - line 9   extract hdr.data = {a = 0x0}
  - line 10  extract hdr.s.next = {a = 0x11}
  - line 11  hdr.s[hdr.data.a].a = 0x7
  - '         sent to port 0'
  rules:
  - header.write-invalid
  - stack.run-time-index
  - statement.assign
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: https://github.com/p4lang/p4c/issues/2447
notes: A target may refuse a run-time index ("Operations on header stacks"), but the compiler accepts
  it and writes JSON that the switch cannot load. `extract` at such an index fails too.
origin: aimed
