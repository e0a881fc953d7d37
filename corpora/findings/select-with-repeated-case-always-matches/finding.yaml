format: 1
key: 'bmv2 violation in SimplifySelectCases: case order'
title: A select whose only case is written twice takes that case for every key
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.h.a
  packet:
    port: 0
    data: '02'
  allowed:
  - - port: 0
      data: '02'
  observed:
  - port: 0
    data: '07'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.h.a
    allowed: '0x02'
    observed: '0x07'
    differs: true
  trace:
  - line 9   extract hdr.h = {a = 0x2}
  - line 10  reject with error.NoMatch
  - '         sent to port 0'
  rules:
  - parser.no-match
  warnings:
  - 'program.p4(10): [--Wwarn=parser-transition] warning: ''{ hdr.h.a }'': transition does not depend
    on select argument'
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: SimpleSwitchMidEnd_16_SimplifySelectCases is the first pass that changes the result.
  pass_name: SimplifySelectCases
  before: |-
    parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<h_t>(hdr.h);
            transition select(hdr.h.a) {
                8w1: mark;
                8w1: mark;
            }
        }
        state mark {
            hdr.h.a = 8w7;
            transition accept;
        }
    }

    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply @hidden { } }

    control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply @hidden { } }

    control V(inout S hdr, inout M meta) { apply @hidden { } }
  after: |-
    parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<h_t>(hdr.h);
            transition mark;
        }
        state mark {
            hdr.h.a = 8w7;
            transition accept;
        }
    }

    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }

    control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }

    control V(inout S hdr, inout M meta) { apply { } }
public_report: none
notes: If no case contains the key, the parser rejects ("Select expressions"). The pass removes the repeated
  case, and then takes the one that is left for a default. See midend/simplifySelectCases.cpp:104. The
  warning is the pass's own mistake.
