format: 1
key: 'p4c rejects-valid: type'
title: A switch on a value of type error is refused
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(17): [--Werror=type-error] error: sm.parser_error:
    ''switch'' type can''t be error'
  message: |-
    program.p4(17): [--Werror=type-error] error: sm.parser_error: 'switch' type can't be error
            switch (sm.parser_error) {
                    ^^^^^^^^^^^^^^^
    /usr/local/share/p4c/p4include/core.p4(14)
    error {
    ^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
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
        apply {
            switch (sm.parser_error) {
                error.NoError: {
                    hdr.data.d = (bit<8>)8w1;
                }
            }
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
notes: '`error` is one of the four types listed in "Switch statement with integer or enumerated type expression".'
