format: 1
key: 'bmv2 crash in DoReplaceSelectRange: readOnlyTypeInference.cpp this point the compilation typechecking
  should not infer new types anymore but did default null; range, select'
title: A select on a signed key with both a range and a value crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(10): At this point in the compilation typechecking
    should not infer new types anymore, but it did: node select{(bit<8>)hdr.data.a} {'
  message: |-
    In file: frontends/p4/typeChecking/readOnlyTypeInference.cpp:19
    Compiler Bug: program.p4(10): At this point in the compilation typechecking should not infer new types anymore, but it did: node select{(bit<8>)hdr.data.a} {
      5: accept
      1 &&& 255: accept
      2 &&& 254: accept
      default: accept } changed to select{(bit<8>)hdr.data.a} {
      <null>
      1 &&& 255: accept
      2 &&& 254: accept
      default: accept }
            transition select(hdr.data.a) {
                       ^
    program.p4(10)
            transition select(hdr.data.a) {
                       ^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: 'SimpleSwitchMidEnd_29_DoReplaceSelectRange is the first pass that makes it ill-typed:
    this label must be bit<8>, not int<8>.'
  pass_name: DoReplaceSelectRange
  before: |-
    parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<H>(hdr.data);
            transition select(hdr.data.a) {
                8s5: accept;
                8s1 .. 8s3: accept;
                default: accept;
            }
        }
    }
  after: |-
    parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<H>(hdr.data);
            transition select((bit<8>)hdr.data.a) {
                8s5: accept;
                8w1 &&& 8w255: accept;
                8w2 &&& 8w254: accept;
                default: accept;
            }
        }
    }
public_report: none
notes: To expand the range, p4c casts the key to an unsigned type and leaves the other cases signed.
origin: aimed
