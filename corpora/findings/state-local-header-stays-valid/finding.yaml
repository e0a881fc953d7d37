format: 1
key: 'bmv2 violation in RemoveParserIfs: isValid, select'
title: A header declared in a parser state is still valid when the state is entered again
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.d
  packet:
    port: 0
    data: '01020304010200'
  packet_fields:
  - name: hdr.data.a
    value: '0x01'
  - name: hdr.data.b
    value: '0x02'
  - name: hdr.data.c
    value: '0x03'
  - name: hdr.data.d
    value: '0x04'
  - name: h.f
    value: '0x01'
  - name: h.f
    value: '0x02'
  - name: payload
    value: '00'
  allowed:
  - - port: 0
      data: '0102030400'
  observed:
  - port: 0
    data: 010203ee00
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x01'
    observed: '0x01'
    differs: false
  - name: hdr.data.b
    allowed: '0x02'
    observed: '0x02'
    differs: false
  - name: hdr.data.c
    allowed: '0x03'
    observed: '0x03'
    differs: false
  - name: hdr.data.d
    allowed: '0x04'
    observed: '0xee'
    differs: true
  - name: payload
    allowed: '0x00'
    observed: '0x00'
    differs: false
  trace:
  - line 11  extract hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 16  else
  - line 19  extract h = {f = 0x1}
  - line 16  else
  - line 19  extract h = {f = 0x2}
  - '         sent to port 0'
  rules:
  - statement.declare
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
minimized: false
blame:
  explanation: FrontEnd_24_RemoveParserIfs is the first pass that changes the result.
  pass_name: RemoveParserIfs
  before: |-
    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            transition again;
        }
        state again {
            h_t h;
            if (h.isValid()) {
                hdr.data.d = (bit<8>)8w0xEE;
            }
            pkt.extract<h_t>(h);
            transition select(h.f) {
                8w1: again;
                default: accept;
            }
        }
    }
  after: |-
    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name("h") h_t h_0;
        state start {
            pkt.extract<data_t>(hdr.data);
            transition again;
        }
        state again {
            transition select(h_0.isValid()) {
                true: again_true;
                false: again_join;
            }
        }
        state again_true {
            hdr.data.d = (bit<8>)8w0xEE;
            transition again_join;
        }
        state again_join {
            pkt.extract<h_t>(h_0);
            transition select(h_0.f) {
                8w1: again;
                default: accept;
            }
        }
    }
public_report: none
notes: A variable never keeps its value from one execution of its block to the next, and a header starts
  invalid ("Variables").
origin: aimed
