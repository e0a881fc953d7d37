// The widths of Tofino 2.
#ifndef _TOFINO2_P4_SPECS_
#define _TOFINO2_P4_SPECS_
#define QUEUE_ID_WIDTH 7
#define MIRROR_TYPE_WIDTH 4
#define MIRROR_ID_WIDTH 8
#include "shared/tofino_types.p4"
const bit<32> PORT_METADATA_SIZE = 192;
typedef MirrorType_t CloneId_t;
#endif
