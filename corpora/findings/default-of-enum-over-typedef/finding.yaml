format: 1
key: 'bmv2 crash: type.def not canonical type use'
title: The default value of an enum whose underlying type is a typedef crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: Type_Name is not a canonical type, use getTypeType()?'
  message: |-
    In file: ir/type.def:687
    Compiler Bug: Type_Name is not a canonical type, use getTypeType()?
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in DefaultValues.
  pass_name: DefaultValues
  before: |-
    typedef bit<8> byte_t;

    enum byte_t e_t { P = 8w1 }

    struct s_t { e_t e; }

    header data_t { bit<8> a; bit<8> b; bit<8> c; bit<8> d; }

    struct headers_t { data_t data; }

    struct meta_t { }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract(hdr.data);
            transition accept;
        }
    }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            s_t s = (s_t){ ... };
            hdr.data.d = (bit<8>)s.e;
        }
    }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

    control Verify(inout headers_t hdr, inout meta_t meta) { apply { } }

    control Update(inout headers_t hdr, inout meta_t meta) { apply { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit(hdr);
        }
    }

    V1Switch(Parse(), Verify(), In(), Out(), Update(), Deparse()) main;
public_report: none
notes: The default value of a serializable enum is 0 ("Default values").
