format: 1
key: 'p4c violation: not minimized'
title: After a union variable is flattened, isValid() still asks the old one
verdict: violation
targets:
- p4c:passes
evidence:
  summary: packet 1 differs in hdr.data.a
  packet:
    port: 0
    data: '00000000'
  allowed:
  - - port: 0
      data: '01000000'
  observed:
  - port: 0
    data: '00000000'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x01'
    observed: '0x00'
    differs: true
  - name: hdr.data.b
    allowed: '0x00'
    observed: '0x00'
    differs: false
  - name: hdr.u.x.a
    allowed: '0x00'
    observed: '0x00'
    differs: false
  - name: hdr.u.x.b
    allowed: '0x00'
    observed: '0x00'
    differs: false
  trace:
  - line 11  extract hdr.data = {a = 0x0, b = 0x0}
  - line 12  extract hdr.u.x = {a = 0x0, b = 0x0}
  - line 21  copy = {x = {a = 0x0, b = 0x0}}
  - line 22  hdr.data.a = 0x1
  - '         sent to port 0'
  rules:
  - cast.keep-bits
  - union.is-valid
  - statement.assign
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  p4conform: 0.1.0
seed: 2200015
blame:
  explanation: MidEnd_48_FlattenHeaderUnion is the first pass that changes the result.
  pass_name: FlattenHeaderUnion
  before: |-
    struct headers_t { data_t data; union_t u; }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            pkt.extract<data_t>(hdr.u.x);
            transition accept;
        }
    }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name(".In.copy") union_t copy_0;
        @hidden action program21() {
            copy_0.x = hdr.u.x;
            hdr.data.a = (bit<8>)(bit<1>)copy_0.isValid();
        }
        @hidden table tbl_program21 {
            actions = { program21(); }
            const default_action = program21();
        }
        apply {
            tbl_program21.apply();
        }
    }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit<data_t>(hdr.data);
            pkt.emit<data_t>(hdr.u.x);
        }
    }
  after: |-
    struct headers_t { data_t data; data_t u_x; }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            pkt.extract<data_t>(hdr.u_x);
            transition accept;
        }
    }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        data_t copy_0_x;
        @name(".In.copy") union_t copy_0;
        @hidden action program21() {
            if (hdr.u_x.isValid()) {
                copy_0_x.setValid();
                copy_0_x = hdr.u_x;
            } else {
                copy_0_x.setInvalid();
            }
            hdr.data.a = (bit<8>)(bit<1>)copy_0.isValid();
        }
        @hidden table tbl_program21 {
            actions = { program21(); }
            const default_action = program21();
        }
        apply {
            tbl_program21.apply();
        }
    }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit<data_t>(hdr.data);
            pkt.emit<data_t>(hdr.u_x);
        }
    }
notes: '`FlattenHeaderUnion` gives each member a variable of its own, and rewrites every use but `isValid()`
  of the whole union. Nothing writes the union any more, so the answer is always false.'
origin: generated
