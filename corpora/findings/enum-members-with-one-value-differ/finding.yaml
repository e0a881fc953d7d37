format: 1
key: 'bmv2 violation in PassRepeated: constant =='
title: Two members of a serializable enum with the same value compare as unequal
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.d
  packet:
    port: 0
    data: '00'
  allowed:
  - - port: 0
      data: ee
  observed:
  - port: 0
    data: '00'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.d
    allowed: '0xee'
    observed: '0x00'
    differs: true
  trace:
  - line 10  extract hdr.data = {d = 0x0}
  - line 17  then
  - line 17  hdr.data.d = 0xee
  - '         sent to port 0'
  rules:
  - equal.scalar
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: ConstantFolding is the first pass that changes the result.
  pass_name: ConstantFolding
  before: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        apply {
            if (e_t.P == e_t.Q) {
                hdr.data.d = (bit<8>)8w0xEE;
            }
        }
    }
  after: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        apply {
            ;
        }
    }
public_report: none
notes: Several members may map to one value ("Operations on `enum` types"), and at run time p4c compares
  the values. Constant folding compares the names, in `==` and in `select`. See frontends/common/constantFolding.cpp:473.
origin: aimed
