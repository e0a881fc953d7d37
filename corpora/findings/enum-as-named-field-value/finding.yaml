format: 1
key: 'bmv2 rejects-valid in BindTypeVariables: Cannot unify type with; cast'
title: A serializable enum is refused as the value of a named field of its underlying type
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(20): [--Werror=type-error] error: ''{ x =
    e }'''
  message: |-
    program.p4(20): [--Werror=type-error] error: '{ x = e }'
            s_t s = { x = e };
                    ^^^^^^^^^
      ---- Actual error:
      program.p4(4): Cannot unify type 'e_t' with type 'bit<8>'
      enum bit<8> e_t { P = 1 }
                  ^^^
      ---- Originating from:
      program.p4(4): Type of initializer 'e_t' does not match type 'bit<8>' of field 'x' in 'struct s_t'
      enum bit<8> e_t { P = 1 }
                  ^^^
      program.p4(5)
      struct s_t { bit<8> x; }
                          ^
      program.p4(5)
      struct s_t { bit<8> x; }
             ^^^
      ---- Originating from:
      program.p4(20): Initializer type 'unknown struct' does not match expected type 'struct s_t'
              s_t s = { x = e };
                      ^^^^^^^^^
      program.p4(5)
      struct s_t { bit<8> x; }
             ^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in BindTypeVariables.
  pass_name: BindTypeVariables
  before: |-
    enum bit<8> e_t { P = 8w1 }

    struct s_t { bit<8> x; }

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
            e_t e = (e_t)hdr.data.a;
            s_t s = (s_t){ x = e };
            hdr.data.d = s.x;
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
notes: Such an enum is cast to its underlying type implicitly wherever appropriate ("Implicit casts").
