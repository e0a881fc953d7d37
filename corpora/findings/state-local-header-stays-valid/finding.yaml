format: 1
key: 'bmv2 violation in RemoveParserIfs: isValid, select'
title: A header declared in a parser state is still valid when the state is entered again
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.a
  packet:
    port: 0
    data: '000100'
  allowed:
  - - port: 0
      data: '00'
  observed:
  - port: 0
    data: ee
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x00'
    observed: '0xee'
    differs: true
  trace:
  - line 9   extract hdr.data = {a = 0x0}
  - line 14  else
  - line 15  extract h = {a = 0x1}
  - line 14  else
  - line 15  extract h = {a = 0x0}
  - '         sent to port 0'
  rules:
  - statement.declare
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: FrontEnd_24_RemoveParserIfs is the first pass that changes the result.
  pass_name: RemoveParserIfs
  before: |-
    parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<H>(hdr.data);
            transition again;
        }
        state again {
            H h;
            if (h.isValid()) {
                hdr.data.a = (bit<8>)8w0xEE;
            }
            pkt.extract<H>(h);
            transition select(h.a) {
                8w1: again;
                default: accept;
            }
        }
    }
  after: |-
    parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
        @name("h") H h_0;
        state start {
            pkt.extract<H>(hdr.data);
            transition again;
        }
        state again {
            transition select(h_0.isValid()) {
                true: again_true;
                false: again_join;
            }
        }
        state again_true {
            hdr.data.a = (bit<8>)8w0xEE;
            transition again_join;
        }
        state again_join {
            pkt.extract<H>(h_0);
            transition select(h_0.a) {
                8w1: again;
                default: accept;
            }
        }
    }
public_report: none
notes: A variable never keeps its value from one execution of its block to the next, and a header starts
  invalid ("Variables").
origin: aimed
