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
    data: '04000000'
  packet_fields:
  - name: hdr.data.d
    value: '0x04'
  - name: h.f
    value: '0x00'
  - name: h.f
    value: '0x00'
  - name: h.f
    value: '0x00'
  allowed:
  - - port: 0
      data: '04'
  observed:
  - port: 0
    data: ee
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.d
    allowed: '0x04'
    observed: '0xee'
    differs: true
  trace:
  - '         4 bytes arrive on port 0'
  - line 7   parser P
  - line 8   state start
  - line 9   extract hdr.data = {d = 0x4}
  - line 12  state s
  - line 14  else
  - line 15  extract h = {f = 0x0}
  - line 12  state s
  - line 14  else
  - line 15  extract h = {f = 0x0}
  - line 12  state s
  - line 14  else
  - line 15  extract h = {f = 0x0}
  - line 12  state s
  - line 14  else
  - line 15  reject with error.PacketTooShort
  - line 23  control C1
  - line 25  emit hdr.data
  - '         sent to port 0'
  rules:
  - header.is-valid
  - statement.if
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: FrontEnd_24_RemoveParserIfs is the first pass that changes the result.
  pass_name: RemoveParserIfs
  before: |-
    parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<H1>(hdr.data);
            transition s;
        }
        state s {
            h_t h;
            if (h.isValid()) {
                hdr.data.d = (bit<8>)8w0xEE;
            }
            pkt.extract<h_t>(h);
            transition s;
        }
    }
  after: |-
    parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
        @name("h") h_t h_0;
        state start {
            pkt.extract<H1>(hdr.data);
            transition s;
        }
        state s {
            transition select(h_0.isValid()) {
                true: s_true;
                false: s_join;
            }
        }
        state s_true {
            hdr.data.d = (bit<8>)8w0xEE;
            transition s_join;
        }
        state s_join {
            pkt.extract<h_t>(h_0);
            transition s;
        }
    }
public_report: none
notes: A variable never keeps its value from one execution of its block to the next, and a header starts
  invalid ("Variables").
