format: 1
key: 'bmv2 violation in SimplifyParsers: lookahead, select'
title: A lookahead in a select with only a default case no longer rejects a short packet
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.c
  packet:
    port: 0
    data: '01020304'
  packet_fields:
  - name: hdr.data.a
    value: '0x01'
  - name: hdr.data.b
    value: '0x02'
  - name: hdr.data.c
    value: '0x03'
  - name: hdr.data.d
    value: '0x04'
  allowed:
  - - port: 0
      data: '01020304'
  observed:
  - port: 0
    data: '01020104'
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
    observed: '0x01'
    differs: true
  - name: hdr.data.d
    allowed: '0x04'
    observed: '0x04'
    differs: false
  trace:
  - '         4 bytes arrive on port 0'
  - line 8   parser Parse
  - line 9   state start
  - line 10  extract hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 11  reject with error.PacketTooShort
  - line 26  control Deparse
  - line 28  emit hdr.data
  - '         sent to port 0'
  rules:
  - emit.header
  - emit.parts
  - packet.extract
  - packet.lookahead
  - packet.too-short
  - parser.select
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: FrontEnd_33_SimplifyParsers is the first pass that changes the result.
  pass_name: SimplifyParsers
  before: |-
    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            transition select(pkt.lookahead<bit<8>>()) {
                default: next;
            }
        }
        state next {
            hdr.data.c = 8w1;
            transition accept;
        }
    }
  after: |-
    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            hdr.data.c = 8w1;
            transition accept;
        }
    }
public_report: none
notes: '`lookahead` rejects with `PacketTooShort` if too few bits are left ("Lookahead"). p4c drops the
  select, and the lookahead with it.'
