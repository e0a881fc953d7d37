// The packages of Tofino 1.
#ifndef _TOFINO1_P4_ARCH_
#define _TOFINO1_P4_ARCH_
#include "tofino1_base.p4"
#define __MAY_OMIT @optional
#include "shared/tofino_blocks.p4"

// A pipe whose 18 parsers run different programs.
#define __PARSERS(P) \
    P<H, M> prsr0, @optional P<H, M> prsr1, @optional P<H, M> prsr2, @optional P<H, M> prsr3, \
    @optional P<H, M> prsr4, @optional P<H, M> prsr5, @optional P<H, M> prsr6, @optional P<H, M> prsr7, \
    @optional P<H, M> prsr8, @optional P<H, M> prsr9, @optional P<H, M> prsr10, @optional P<H, M> prsr11, \
    @optional P<H, M> prsr12, @optional P<H, M> prsr13, @optional P<H, M> prsr14, @optional P<H, M> prsr15, \
    @optional P<H, M> prsr16, @optional P<H, M> prsr17
package IngressParsers<H, M>(__PARSERS(IngressParserT));
package EgressParsers<H, M>(__PARSERS(EgressParserT));
package MultiParserPipeline<IH, IM, EH, EM>(
    IngressParsers<IH, IM> ig_prsr, IngressT<IH, IM> ingress, IngressDeparserT<IH, IM> ingress_deparser,
    EgressParsers<EH, EM> eg_prsr, EgressT<EH, EM> egress, EgressDeparserT<EH, EM> egress_deparser);
package MultiParserSwitch __FOUR_PIPES(MultiParserPipeline);

#endif
