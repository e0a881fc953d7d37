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
    data: '03'
  allowed:
  - - port: 0
      data: '03'
  observed:
  - port: 0
    data: '01'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.c
    allowed: '0x03'
    observed: '0x01'
    differs: true
  trace:
  - line 9   extract hdr.data = {c = 0x3}
  - line 10  reject with error.PacketTooShort
  - '         sent to port 0'
  rules:
  - packet.too-short
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: FrontEnd_33_SimplifyParsers is the first pass that changes the result.
  pass_name: SimplifyParsers
  before: |-
    parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<H1>(hdr.data);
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
    parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<H1>(hdr.data);
            hdr.data.c = 8w1;
            transition accept;
        }
    }
public_report: none
notes: '`lookahead` rejects with `PacketTooShort` if too few bits are left ("Lookahead"). p4c drops the
  select, and the lookahead with it.'
origin: generated
