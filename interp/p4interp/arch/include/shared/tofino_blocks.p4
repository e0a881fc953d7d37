// The blocks of a Tofino pipe. __MAY_OMIT marks the parameters that only Tofino 1 lets a program omit.
parser IngressParserT<H, M>(
    packet_in pkt, out H hdr, out M ig_md,
    __MAY_OMIT out ingress_intrinsic_metadata_t ig_intr_md,
    @optional out ingress_intrinsic_metadata_for_tm_t ig_intr_md_for_tm,
    @optional out ingress_intrinsic_metadata_from_parser_t ig_intr_md_from_prsr);
control IngressT<H, M>(
    inout H hdr, inout M ig_md,
    __MAY_OMIT in ingress_intrinsic_metadata_t ig_intr_md,
    __MAY_OMIT in ingress_intrinsic_metadata_from_parser_t ig_intr_md_from_prsr,
    __MAY_OMIT inout ingress_intrinsic_metadata_for_deparser_t ig_intr_md_for_dprsr,
    __MAY_OMIT inout ingress_intrinsic_metadata_for_tm_t ig_intr_md_for_tm
#ifdef _TOFINO2_P4_ARCH_
    , @optional in ghost_intrinsic_metadata_t gh_intr_md
#endif
);
control IngressDeparserT<H, M>(
    packet_out pkt, inout H hdr, in M metadata,
    __MAY_OMIT in ingress_intrinsic_metadata_for_deparser_t ig_intr_md_for_dprsr,
    @optional in ingress_intrinsic_metadata_t ig_intr_md);

parser EgressParserT<H, M>(
    packet_in pkt, out H hdr, out M eg_md,
    __MAY_OMIT out egress_intrinsic_metadata_t eg_intr_md,
    @optional out egress_intrinsic_metadata_from_parser_t eg_intr_md_from_prsr,
    @optional out egress_intrinsic_metadata_for_deparser_t eg_intr_md_for_dprsr);
control EgressT<H, M>(
    inout H hdr, inout M eg_md,
    __MAY_OMIT in egress_intrinsic_metadata_t eg_intr_md,
    __MAY_OMIT in egress_intrinsic_metadata_from_parser_t eg_intr_md_from_prsr,
    __MAY_OMIT inout egress_intrinsic_metadata_for_deparser_t eg_intr_md_for_dprsr,
    __MAY_OMIT inout egress_intrinsic_metadata_for_output_port_t eg_intr_md_for_oport);
control EgressDeparserT<H, M>(
    packet_out pkt, inout H hdr, in M metadata,
    __MAY_OMIT in egress_intrinsic_metadata_for_deparser_t eg_intr_md_for_dprsr,
    @optional in egress_intrinsic_metadata_t eg_intr_md,
    @optional in egress_intrinsic_metadata_from_parser_t eg_intr_md_from_prsr);

#ifdef _TOFINO2_P4_ARCH_
control GhostT(in ghost_intrinsic_metadata_t gh_intr_md);
#endif
package Pipeline<IH, IM, EH, EM>(
    IngressParserT<IH, IM> ingress_parser, IngressT<IH, IM> ingress, IngressDeparserT<IH, IM> ingress_deparser,
    EgressParserT<EH, EM> egress_parser, EgressT<EH, EM> egress, EgressDeparserT<EH, EM> egress_deparser
#ifdef _TOFINO2_P4_ARCH_
    , @optional GhostT ghost
#endif
);

#define __FOUR_PIPES(PIPE) \
    <IH0, IM0, EH0, EM0, IH1, IM1, EH1, EM1, IH2, IM2, EH2, EM2, IH3, IM3, EH3, EM3>( \
        PIPE<IH0, IM0, EH0, EM0> pipe0, @optional PIPE<IH1, IM1, EH1, EM1> pipe1, \
        @optional PIPE<IH2, IM2, EH2, EM2> pipe2, @optional PIPE<IH3, IM3, EH3, EM3> pipe3)
package Switch __FOUR_PIPES(Pipeline);
