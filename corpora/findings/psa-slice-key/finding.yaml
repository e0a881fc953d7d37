format: 1
key: 'bmv2 violation: slice as key'
title: For PSA, a key that is a slice is compared with entries that are not shifted to its place
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.arg.r10
  packet:
    port: 0
    data: 0900
  allowed:
  - - port: 1
      data: 097f
  observed:
  - port: 1
    data: 0900
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.arg.a2
    allowed: '0x09'
    observed: '0x09'
    differs: false
  - name: hdr.arg.r10
    allowed: '0x7f'
    observed: '0x00'
    differs: true
  trace:
  - line 10  extract hdr.arg = {a2 = 0x9, r10 = 0x0}
  - '         action send_to_port'
  - '         meta.egress_port = 0x1'
  - '         meta.multicast_group = 0x0'
  - '         meta.drop = false'
  - line 19  table In.t5 hits entry 1 on hdr.arg.a2[3:1] = 0x4
  - line 16  action In.act8
  - line 17  hdr.arg.r10 = 0x7f
  - '         sent to port 1'
  rules:
  - table.match.exact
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
notes: The back end matches on the whole field under the slice's mask, and leaves the entry's value in
  the lowest bits. If the field has more bytes than the slice, `psa_switch` refuses the entry as malformed.
  For v1model the same table works. See backends/bmv2/common/control.h:101.
origin: generated
repository: p4lang/p4c
