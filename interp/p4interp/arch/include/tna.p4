// The Tofino Native Architecture.
#ifndef __TARGET_TOFINO__
#define __TARGET_TOFINO__ 1
#endif
#if __TARGET_TOFINO__ == 1
#include "tofino1_specs.p4"
#elif __TARGET_TOFINO__ == 2
#include "tofino2_specs.p4"
#else
#error tna.p4 needs __TARGET_TOFINO__ to be 1 or 2
#endif
#include "tofino1_arch.p4"
