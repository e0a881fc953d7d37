format: 1
key: 'bmv2 violation: not minimized'
title: With --loopsUnroll, reading the lastIndex of an empty stack rejects the packet
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.b
  packet:
    port: 0
    data: '0102'
  allowed:
  - - port: 0
      data: '0102'
  observed:
  - port: 0
    data: 01ee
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
    observed: '0xee'
    differs: true
  trace:
  - line 10  extract hdr.data = {a = 0x1, b = 0x2}
  - line 17  meta.index = 0x********
  - line 26  else
  - '         sent to port 0'
  rules:
  - unspecified.last-index
  warnings:
  - 'program.p4(17): [--Wwarn=expr] warning: hdr.stack.lastIndex: error StackOutOfBounds will be triggered'
  - '[--Wwarn=unsupported] warning: Explicit transition to reject not supported on this target'
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 2700109
blame:
  explanation: SimpleSwitchMidEnd_44_ParsersUnroll is the first pass that changes the result.
  pass_name: ParsersUnroll
  before: |-
    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            transition select(hdr.data.a) {
                8w1: count;
                default: accept;
            }
        }
        state count {
            meta.index = hdr.stack.lastIndex;
            transition accept;
        }
    }
  after: |-
    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state stateOutOfBound {
            verify(false, error.StackOutOfBounds);
            transition reject;
        }
        state count {
            transition stateOutOfBound;
        }
        state start {
            pkt.extract<data_t>(hdr.data);
            transition select(hdr.data.a) {
                8w1: count;
                default: accept;
            }
        }
    }
notes: With a `nextIndex` of 0, `lastIndex` "produces an undefined value" ("Operations on header stacks"),
  and it is `last` that signals an error. `ParsersUnroll` signals `StackOutOfBounds` for both, and warns
  that it will. See midend/interpreter.cpp:526. Without the option the result is right.
origin: generated
