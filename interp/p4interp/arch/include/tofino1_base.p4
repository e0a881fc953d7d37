// The metadata and externs of Tofino 1.
#ifndef _TOFINO1_P4_BASE_
#define _TOFINO1_P4_BASE_
#include "shared/tofino_metadata.p4"
#include "shared/tofino_externs.p4"
#endif
