format: 1
key: 'bmv2 violation in ConstantFolding: slice-of-wide-negative-integer'
title: A slice of a negative integer of 400 bits is folded to the wrong value
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.res.r23
  packet:
    port: 0
    data: '00000000000000000000000000000000000000000000000000'
  allowed:
  - - port: 0
      data: 04723d36dcb1800000000000ffffffffffffffffffffffffff
  observed:
  - port: 0
    data: fb8dc2c9234e7ffffffffffeffffffffffffffffffffffffff
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.res.r23
    allowed: '0x04723d36dcb1800000000000ffffffffffffffffffffffffff'
    observed: '0xfb8dc2c9234e7ffffffffffeffffffffffffffffffffffffff'
    differs: true
  trace:
  - line 9   extract hdr.res = {r23 = 0x0}
  - line 18  hdr.res.r23 = 0x4723d36dcb1800000000000ffffffffffffffffffffffffff
  - '         sent to port 0'
  rules:
  - slice.read
  - statement.assign
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 910168
blame:
  explanation: FrontEnd_6_ConstantFolding is the first pass that changes the result.
  pass_name: ConstantFolding
  before: |-
    control In(inout S hdr, inout S1 meta, inout standard_metadata_t sm) {
        apply {
            hdr.res.r23 = (-754680875402909640754923266486932032427802310258116218993172219489921953335863509318856282916535330877252182984024391681)[49 +: 200];
        }
    }
  after: |-
    control In(inout S hdr, inout S1 meta, inout standard_metadata_t sm) {
        apply {
            hdr.res.r23 = 200w1579028502285312279470679003684385179043670905384474846953471;
        }
    }
notes: A slice of an `int` takes bits of its two's complement. The slices of smaller negative numbers
  that were tried are right. ConstantFolding shifts and masks a number of Boost.Multiprecision, so the
  fault may lie in that library; this build has Boost 1.74.
origin: generated
