format: 1
key: 'bmv2 rejects-valid: could not infer type for expression please specify explicitly'
title: A literal nested in a typed struct literal is refused within a conditional
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(19): [--Werror=type-error] error: { x = 8w1
    }: could not infer a type for expression; please specify it explicitly'
  message: |-
    program.p4(19): [--Werror=type-error] error: { x = 8w1 }: could not infer a type for expression; please specify it explicitly
            s_t s = hdr.data.a == 1 ? (s_t){ i = { x = 1 } } : (s_t){ i = { x = 2 } };
                                                 ^^^^^^^^^
    program.p4(19): [--Werror=type-error] error: { x = 8w2 }: could not infer a type for expression; please specify it explicitly
            s_t s = hdr.data.a == 1 ? (s_t){ i = { x = 1 } } : (s_t){ i = { x = 2 } };
                                                                          ^^^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in SpecializeGenericTypes.
  pass_name: SpecializeGenericTypes
  before: |-
    struct in_t { bit<8> x; }

    struct s_t { in_t i; }

    header data_t { bit<8> a; bit<8> b; bit<8> c; bit<8> d; }

    struct headers_t { data_t data; }

    struct meta_t { }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            transition accept;
        }
    }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            s_t s = hdr.data.a == (bit<8>)1 ? (s_t){ i = { x = 8w1 } } : (s_t){ i = { x = 8w2 } };
            hdr.data.d = s.i.x;
        }
    }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

    control Verify(inout headers_t hdr, inout meta_t meta) { apply { } }

    control Update(inout headers_t hdr, inout meta_t meta) { apply { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit<headers_t>(hdr);
        }
    }

    V1Switch<headers_t, meta_t>(Parse(), Verify(), In(), Out(), Update(), Deparse()) main;
public_report: none
notes: The type of the inner literal follows from the field that it initialises ("Operations on structure-valued
  expressions").
