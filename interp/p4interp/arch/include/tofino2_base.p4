// The metadata and externs of Tofino 2.
#ifndef _TOFINO2_P4_BASE_
#define _TOFINO2_P4_BASE_
#include "shared/tofino_metadata.p4"
#include "shared/tofino_externs.p4"
#include "shared/tofino2_stateful.p4"
#endif
