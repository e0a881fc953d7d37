format: 1
key: 'bmv2 violation: not minimized'
title: With --loopsUnroll, the nextIndex of a stack is not copied with it
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in length, hdr.stack[0].a
  packet:
    port: 0
    data: '010203040506'
  allowed:
  - - port: 0
      data: '010203040506'
  observed:
  - port: 0
    data: '01020506'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: length
    allowed: 6 bytes
    observed: 4 bytes
    differs: true
  - name: hdr.data.a
    allowed: '0x01'
    observed: '0x01'
    differs: false
  - name: hdr.data.b
    allowed: '0x02'
    observed: '0x02'
    differs: false
  - name: hdr.stack[0].a
    allowed: '0x03'
    observed: '0x05'
    differs: true
  - name: hdr.stack[0].b
    allowed: '0x04'
    observed: '0x06'
    differs: true
  - name: hdr.stack[1].a
    allowed: '0x05'
    observed: missing
    differs: true
  - name: hdr.stack[1].b
    allowed: '0x06'
    observed: missing
    differs: true
  trace:
  - line 10  extract hdr.data = {a = 0x1, b = 0x2}
  - line 12  extract own.next = {a = 0x3, b = 0x4}
  - line 13  hdr.stack = {{a = 0x3, b = 0x4}, invalid}
  - line 14  extract hdr.stack.next = {a = 0x5, b = 0x6}
  - '         sent to port 0'
  rules:
  - statement.assign-compound-value
  - statement.assign
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 2102099
blame:
  explanation: SimpleSwitchMidEnd_44_ParsersUnroll is the first pass that changes the result.
  pass_name: ParsersUnroll
  before: |-
    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name(".Parse.own") data_t[2] own_0;
        state start {
            pkt.extract<data_t>(hdr.data);
            own_0[0].setInvalid();
            own_0[1].setInvalid();
            pkt.extract<data_t>(own_0.next);
            hdr.stack = own_0;
            pkt.extract<data_t>(hdr.stack.next);
            transition accept;
        }
    }
  after: |-
    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name(".Parse.own") data_t[2] own_0;
        state start {
            pkt.extract<data_t>(hdr.data);
            own_0[0].setInvalid();
            own_0[1].setInvalid();
            pkt.extract<data_t>(own_0[32w0]);
            hdr.stack = own_0;
            pkt.extract<data_t>(hdr.stack[32w0]);
            transition accept;
        }
    }
notes: Assigning a stack copies "all components", `nextIndex` among them ("Operations on header stacks").
  `ParsersUnroll` takes the index of the copy to be 0, so the second extract overwrites the first. Without
  the option the result is right.
origin: generated
