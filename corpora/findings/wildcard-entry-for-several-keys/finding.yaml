format: 1
key: 'bmv2 rejects-valid: Size entry keyset must match the table key set size'
title: The entry _ is refused for a table with more than one key
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(23): [--Werror=type-error] error: { DefaultExpression
    }: Size of entry keyset must match the table key set size'
  message: |-
    program.p4(23): [--Werror=type-error] error: { DefaultExpression }: Size of entry keyset must match the table key set size
                _: hit();
                ^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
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
        action hit() {
            hdr.data.d = (bit<8>)8w0xEE;
        }
        table t {
            key = { hdr.data.a: ternary; hdr.data.b: ternary; }
            actions = { hit(); @defaultonly NoAction(); }
            const entries = {
                default: hit();
            }
            default_action = NoAction();
        }
        apply {
            t.apply();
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
notes: The example in "Entries" ends with just such an entry.
