// What the PSA tests share. A test declares the controls Test and TestEgress, and then SWITCH.
//
// Both parsers extract `data`. With CARRY_META, which psa_switch does not support, the deparsers
// pass the user metadata along whichever path a packet takes. Ingress's also holds REPORTER and REPORT.
#include <core.p4>
#include <bmv2/psa.p4>

header data_t { bit<8> a; bit<8> b; bit<8> c; bit<8> d; }
struct headers_t { data_t data; }
struct meta_t { bit<8> note; }

parser ParseIngress(packet_in pkt, out headers_t h, inout meta_t m,
                    in psa_ingress_parser_input_metadata_t istd,
                    in meta_t resubmitted, in meta_t recirculated) {
    state start {
        pkt.extract(h.data);
        transition select(istd.packet_path) {
            PSA_PacketPath_t.RESUBMIT: after_resubmit;
            PSA_PacketPath_t.RECIRCULATE: after_recirculate;
            default: accept;
        }
    }
    state after_resubmit { m = resubmitted; transition accept; }
    state after_recirculate { m = recirculated; transition accept; }
}

parser ParseEgress(packet_in pkt, out headers_t h, inout meta_t m,
                   in psa_egress_parser_input_metadata_t istd,
                   in meta_t normal, in meta_t from_ingress, in meta_t from_egress) {
    state start {
        pkt.extract(h.data);
        transition select(istd.packet_path) {
            PSA_PacketPath_t.CLONE_I2E: ingress_clone;
            PSA_PacketPath_t.CLONE_E2E: egress_clone;
            default: original;
        }
    }
    state ingress_clone { m = from_ingress; transition accept; }
    state egress_clone { m = from_egress; transition accept; }
    state original { m = normal; transition accept; }
}

control DeparseIngress(packet_out pkt, out meta_t cloned, out meta_t resubmitted, out meta_t normal,
                       inout headers_t h, in meta_t m, in psa_ingress_output_metadata_t istd) {
#ifdef REPORT
    REPORTER
#endif
    apply {
#ifdef REPORT
        REPORT
#endif
#ifdef CARRY_META
        if (psa_clone_i2e(istd)) { cloned = m; }
        if (psa_resubmit(istd)) { resubmitted = m; }
        if (psa_normal(istd)) { normal = m; }
#endif
        pkt.emit(h);
    }
}

control DeparseEgress(packet_out pkt, out meta_t cloned, out meta_t recirculated, inout headers_t h,
                      in meta_t m, in psa_egress_output_metadata_t istd,
                      in psa_egress_deparser_input_metadata_t edstd) {
    apply {
#ifdef CARRY_META
        if (psa_clone_e2e(istd)) { cloned = m; }
        if (psa_recirculate(istd, edstd)) { recirculated = m; }
#endif
        pkt.emit(h);
    }
}

#define INGRESS control Test(inout headers_t h, inout meta_t m, \
    in psa_ingress_input_metadata_t istd, inout psa_ingress_output_metadata_t ostd)
#define EGRESS control TestEgress(inout headers_t h, inout meta_t m, \
    in psa_egress_input_metadata_t istd, inout psa_egress_output_metadata_t ostd)
#define SWITCH \
    IngressPipeline(ParseIngress(), Test(), DeparseIngress()) ingress; \
    EgressPipeline(ParseEgress(), TestEgress(), DeparseEgress()) egress; \
    PSA_Switch(ingress, PacketReplicationEngine(), egress, BufferingQueueingEngine()) main;
