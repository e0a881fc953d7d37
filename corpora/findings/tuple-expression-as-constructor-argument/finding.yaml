format: 1
key: 'bmv2 rejects-valid: Cannot field from which has type'
title: A tuple expression is refused as the constructor argument for a struct
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(9): [--Werror=type-error] error: Cannot extract
    field x from { 8w1 } which has type tuple<bit<8>>'
  message: |-
    program.p4(9): [--Werror=type-error] error: Cannot extract field x from { 8w1 } which has type tuple<bit<8>>
            v = pair.x;
                     ^
    program.p4(9)
            v = pair.x;
                ^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 5
blame:
  explanation: The compiler stops in SpecializeAll.
  pass_name: SpecializeAll
  before: |-
    header data_t { bit<8> a; bit<8> b; }

    struct pair_t { bit<8> x; }

    control Sub(out bit<8> v)(pair_t pair) {
        apply {
            v = pair.x;
        }
    }

    struct headers_t { data_t data; }

    struct meta_t { }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            transition accept;
        }
    }

    control Nothing(inout headers_t hdr, inout meta_t meta) { apply @hidden { } }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name("sub") Sub({ 8w1 }) sub_0;
        apply {
            sub_0.apply(hdr.data.a);
        }
    }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply @hidden { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit<headers_t>(hdr);
        }
    }

    V1Switch<headers_t, meta_t>(Parse(), Nothing(), In(), Out(), Nothing(), Deparse()) main;
notes: A tuple expression may stand for a struct ("Operations on struct types"). p4c accepts the argument,
  and then puts it in the place of the parameter with no conversion. With a cast the program compiles.
origin: generated
