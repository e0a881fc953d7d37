format: 1
key: 'bmv2 violation: not minimized'
title: A value read at an index that comes from the same stack is read again after that stack has changed
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.b
  packet:
    port: 0
    data: '000000510000'
  allowed:
  - - port: 0
      data: '515100510100'
  observed:
  - port: 0
    data: '510000510100'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x51'
    observed: '0x51'
    differs: false
  - name: hdr.data.b
    allowed: '0x51'
    observed: '0x00'
    differs: true
  - name: hdr.s[0].a
    allowed: '0x00'
    observed: '0x00'
    differs: false
  - name: hdr.s[0].b
    allowed: '0x51'
    observed: '0x51'
    differs: false
  - name: hdr.s[1].a
    allowed: '0x01'
    observed: '0x01'
    differs: false
  - name: hdr.s[1].b
    allowed: '0x00'
    observed: '0x00'
    differs: false
  trace:
  - line 10  extract hdr.data = {a = 0x0, b = 0x0}
  - line 11  extract hdr.s.next = {a = 0x0, b = 0x51}
  - line 12  extract hdr.s.next = {a = 0x0, b = 0x0}
  - line 21  hdr.data.a = 0x51
  - line 22  hdr.s[1].a = 0x1
  - line 23  hdr.data.b = 0x51
  - '         sent to port 0'
  rules:
  - statement.assign
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 3400622
blame:
  explanation: SimpleSwitchMidEnd_32_LocalCopyPropagation is the first pass that changes the result.
  pass_name: LocalCopyPropagation
  before: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            hdr.data.a = hdr.s[(bit<1>)hdr.s[1].a].b;
            hdr.s[1].a = 8w1;
            hdr.data.b = hdr.data.a;
        }
    }
  after: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            hdr.data.a = hdr.s[(bit<1>)hdr.s[1].a].b;
            hdr.s[1].a = 8w1;
            hdr.data.b = hdr.s[(bit<1>)hdr.s[1].a].b;
        }
    }
notes: '`exprUses`, in midend/expr_uses.h, does not see that `hdr.s[(bit<1>)hdr.s[1].a].b` uses `hdr.s[1].a`.
  So the copy outlives the write. With an index from another header the result is right.'
origin: generated
