// The Tofino 2 Native Architecture.
#ifndef __TARGET_TOFINO__
#define __TARGET_TOFINO__ 2
#endif
#if __TARGET_TOFINO__ != 2
#error t2na.p4 needs __TARGET_TOFINO__ to be 2
#endif
#include "tofino2_specs.p4"
#include "tofino2_arch.p4"
