// The widths of Tofino 1.
#ifndef _TOFINO1_P4_SPECS_
#define _TOFINO1_P4_SPECS_
#define QUEUE_ID_WIDTH 5
#define MIRROR_TYPE_WIDTH 3
#define MIRROR_ID_WIDTH 10
#include "shared/tofino_types.p4"
const bit<32> PORT_METADATA_SIZE = 64;
#endif
