format: 1
key: 'bmv2 accepts-invalid: type.entry.distinct'
title: The bmv2 compiler accepts two constant entries with the same exact key
verdict: accepts-invalid
targets:
- bmv2
evidence:
  summary: 'the compiler accepts an invalid program: an earlier entry has this key'
  message: "Duplicate entries in table initializer\nbad json:\n[\n\t{\n\t\t\"action_entry\" : \n\t\t{\n\
    \t\t\t\"action_data\" : [],\n\t\t\t\"action_id\" : 0\n\t\t},\n\t\t\"match_key\" : \n\t\t[\n\t\t\t\
    {\n\t\t\t\t\"key\" : \"0x01\",\n\t\t\t\t\"match_type\" : \"exact\"\n\t\t\t}\n\t\t],\n\t\t\"priority\"\
    \ : 1,\n\t\t\"source_info\" : \n\t\t{\n\t\t\t\"column\" : 12,\n\t\t\t\"filename\" : \"program.p4\"\
    ,\n\t\t\t\"line\" : 19,\n\t\t\t\"source_fragment\" : \"1: NoAction\"\n\t\t}\n\t},\n\t{\n\t\t\"action_entry\"\
    \ : \n\t\t{\n\t\t\t\"action_data\" : [],\n\t\t\t\"action_id\" : 0\n\t\t},\n\t\t\"match_key\" : \n\t\
    \t[\n\t\t\t{\n\t\t\t\t\"key\" : \"0x01\",\n\t\t\t\t\"match_type\" : \"exact\"\n\t\t\t}\n\t\t],\n\t\
    \t\"priority\" : 2,\n\t\t\"source_info\" : \n\t\t{\n\t\t\t\"column\" : 12,\n\t\t\t\"filename\" : \"\
    program.p4\",\n\t\t\t\"line\" : 20,\n\t\t\t\"source_fragment\" : \"1: NoAction\"\n\t\t}\n\t}\n]\n\
    simple_switch exited with status 1"
  diagnostic: 'line 20: an earlier entry has this key'
  rules:
  - type.entry.distinct
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
public_report: none
notes: Duplicate keys are not allowed where all keys are exact ("Entry priorities"). p4test refuses the
  program.
origin: aimed
