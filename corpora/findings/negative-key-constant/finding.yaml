format: 1
key: 'bmv2 crash: bytecontainer.h Assertion failed died SIGABRT'
title: A negative constant in a table entry, a switch label or a select case aborts the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: simple_switch: bm_sim/bytecontainer.h:80: bm::ByteContainer::ByteContainer(const
    std::string&): Assertion `hexstring[idx] != ''-'''' failed.'
  message: |-
    simple_switch: bm_sim/bytecontainer.h:80: bm::ByteContainer::ByteContainer(const std::string&): Assertion `hexstring[idx] != '-'' failed.
    simple_switch died of SIGABRT
  packet:
    port: 0
    data: ff
  allowed:
  - - port: 0
      data: '01'
  trace:
  - line 9   extract hdr.data = {a = 0xff}
  - line 18  table In.t hits entry 1 on hdr.data.a = 0xff
  - line 15  action In.hit
  - line 16  hdr.data.a = 0x1
  - '         sent to port 0'
  rules:
  - table.apply
  - table.constant-entry
  - table.hit
  - table.match.exact
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The back end writes the key as `-0x01`, which the switch cannot load. A negative argument of a
  default action or of a constant entry has the same cause.
origin: aimed
