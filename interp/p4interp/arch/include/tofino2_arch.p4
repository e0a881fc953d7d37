// The packages of Tofino 2.
#ifndef _TOFINO2_P4_ARCH_
#define _TOFINO2_P4_ARCH_
#include "tofino2_base.p4"
#define __MAY_OMIT
#include "shared/tofino_blocks.p4"
#endif
