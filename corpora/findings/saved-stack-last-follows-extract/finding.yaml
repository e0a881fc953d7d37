format: 1
key: 'bmv2 violation in LocalCopyPropagation: last, next, stack'
title: A field saved from stack.last changes with the next extract
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.a
  packet:
    port: 0
    data: '001122'
  allowed:
  - - port: 0
      data: '111122'
  observed:
  - port: 0
    data: '221122'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x11'
    observed: '0x22'
    differs: true
  - name: hdr.s[0].a
    allowed: '0x11'
    observed: '0x11'
    differs: false
  - name: hdr.s[1].a
    allowed: '0x22'
    observed: '0x22'
    differs: false
  trace:
  - line 9   extract hdr.data = {a = 0x0}
  - line 10  extract hdr.s.next = {a = 0x11}
  - line 11  x = 0x11
  - line 12  extract hdr.s.next = {a = 0x22}
  - line 13  hdr.data.a = 0x11
  - '         sent to port 0'
  rules:
  - stack.last
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: SimpleSwitchMidEnd_32_LocalCopyPropagation is the first pass that changes the result.
  pass_name: LocalCopyPropagation
  before: |-
    parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
        @name(".P.x") bit<8> x_0;
        state start {
            pkt.extract<H>(hdr.data);
            pkt.extract<H>(hdr.s.next);
            x_0 = hdr.s.last.a;
            pkt.extract<H>(hdr.s.next);
            hdr.data.a = x_0;
            transition accept;
        }
    }
  after: |-
    parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<H>(hdr.data);
            pkt.extract<H>(hdr.s.next);
            pkt.extract<H>(hdr.s.next);
            hdr.data.a = hdr.s.last.a;
            transition accept;
        }
    }
public_report: none
notes: Copy propagation moves the read of `last` past `extract(stack.next)`. The same happens to `lastIndex`
  and to `stack[0].isValid()`.
origin: aimed
