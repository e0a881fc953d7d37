format: 1
key: 'bmv2 crash: Error when adding table entry match key malformed bad json exited with status'
title: A constant entry with an empty range stops the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: Error when adding table entry, match key is malformed'
  message: "Error when adding table entry, match key is malformed\nbad json:\n{\n\t\"action_entry\" :\
    \ \n\t{\n\t\t\"action_data\" : [],\n\t\t\"action_id\" : 1\n\t},\n\t\"match_key\" : \n\t[\n\t\t{\n\t\
    \t\t\"end\" : \"0x01\",\n\t\t\t\"match_type\" : \"range\",\n\t\t\t\"start\" : \"0x05\"\n\t\t}\n\t\
    ],\n\t\"priority\" : 1,\n\t\"source_info\" : \n\t{\n\t\t\"column\" : 12,\n\t\t\"filename\" : \"program.p4\"\
    ,\n\t\t\"line\" : 23,\n\t\t\"source_fragment\" : \"5 .. 1: hit()\"\n\t}\n}\nsimple_switch exited with\
    \ status 1"
  packet:
    port: 0
    data: '0102030411223344'
  packet_fields:
  - name: hdr.data.a
    value: '0x01'
  - name: hdr.data.b
    value: '0x02'
  - name: hdr.data.c
    value: '0x03'
  - name: hdr.data.d
    value: '0x04'
  - name: payload
    value: '11223344'
  allowed:
  - - port: 0
      data: '0102030411223344'
  trace:
  - '         8 bytes arrive on port 0'
  - line 8   parser Parse
  - line 9   state start
  - line 10  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 15  control In
  - line 19  table In.t misses on hdr.data.a = 0x1
  - '         action NoAction'
  - line 35  control Deparse
  - line 37  hdr.data
  - '         sent to port 0'
  rules:
  - table.apply
  - table.miss
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: A range whose end is below its start is the empty set ("Ranges"). The compiler accepts the entry
  and the switch refuses to load it.
