format: 1
key: 'bmv2 violation in LocalCopyPropagation: last, next, stack'
title: A field saved from stack.last changes with the next extract
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.d
  packet:
    port: 0
    data: '0102030411223344'
  packet_fields:
  - name: hdr.data.a
    value: '0x01'
  - name: hdr.data.b
    value: '0x02'
  - name: hdr.data.c
    value: '0x03'
  - name: hdr.data.d
    value: '0x04'
  - name: hdr.s.next.f
    value: '0x11'
  - name: hdr.s.next.f
    value: '0x22'
  - name: payload
    value: '3344'
  allowed:
  - - port: 0
      data: '0102031111223344'
  observed:
  - port: 0
    data: '0102032211223344'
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
    allowed: '0x11'
    observed: '0x22'
    differs: true
  - name: hdr.s[0].f
    allowed: '0x11'
    observed: '0x11'
    differs: false
  - name: hdr.s[1].f
    allowed: '0x22'
    observed: '0x22'
    differs: false
  - name: payload
    allowed: '0x3344'
    observed: '0x3344'
    differs: false
  trace:
  - line 11  extract hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 12  extract hdr.s.next = {f = 0x11}
  - line 13  x = 0x11
  - line 14  extract hdr.s.next = {f = 0x22}
  - line 15  hdr.data.d = 0x11
  - '         sent to port 0'
  rules:
  - stack.last
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
minimized: false
blame:
  explanation: SimpleSwitchMidEnd_32_LocalCopyPropagation is the first pass that changes the result.
  pass_name: LocalCopyPropagation
  before: |-
    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name("Parse.x") bit<8> x_0;
        state start {
            pkt.extract<data_t>(hdr.data);
            pkt.extract<h_t>(hdr.s.next);
            x_0 = hdr.s.last.f;
            pkt.extract<h_t>(hdr.s.next);
            hdr.data.d = x_0;
            transition accept;
        }
    }
  after: |-
    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            pkt.extract<h_t>(hdr.s.next);
            pkt.extract<h_t>(hdr.s.next);
            hdr.data.d = hdr.s.last.f;
            transition accept;
        }
    }
public_report: none
notes: Copy propagation moves the read of `last` past `extract(stack.next)`. The same happens to `lastIndex`
  and to `stack[0].isValid()`.
origin: aimed
