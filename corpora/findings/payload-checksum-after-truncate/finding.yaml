format: 1
key: 'bmv2 violation: truncate, update_checksum_with_payload'
title: After truncate(N), a checksum with payload sums the first N bytes of the payload
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.sum
  packet:
    port: 0
    data: '000000000001001001001000'
  allowed:
  - - port: 0
      data: 0000eeee0001
  observed:
  - port: 0
    data: 0000feee0001
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.word
    allowed: '0x0000'
    observed: '0x0000'
    differs: false
  - name: hdr.data.sum
    allowed: '0xeeee'
    observed: '0xfeee'
    differs: true
  - name: payload
    allowed: '0x0001'
    observed: '0x0001'
    differs: false
  trace:
  - line 9   extract hdr.data = {word = 0x0, sum = 0x0}
  - line 16  extern truncate
  - line 25  extern update_checksum_with_payload
  - '         sent to port 0'
  rules:
  - v1model.truncate
  - v1model.checksum.update
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: No pass of the front end or the mid end changes the result, so the back end or the switch
    is at fault.
public_report: none
notes: bmv2 takes the payload's length from `Packet::get_data_size`, which cuts it to the length that
  was given for the whole packet. So the sum is neither that of the whole payload nor that of the bytes
  sent. See src/bm_sim/calculations.cpp:113.
origin: aimed
repository: p4lang/behavioral-model
