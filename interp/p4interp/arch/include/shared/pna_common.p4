// What the two published versions of PNA have in common.
#include <core.p4>
#include "portable_types.p4"

__ID(pna_, PortId, 32, 32)
__ID(pna_, InterfaceId, 32, 32)
__ID(pna_, MulticastGroup, 32, 32)
__ID(pna_, MulticastInstance, 16, 16)
__ID(pna_, MirrorSessionId, 16, 16)
__ID(pna_, ClassOfService, 8, 8)
__ID(pna_, PacketLength, 16, 16)
__ID(pna_, Timestamp, 64, 64)
__ID(pna_, FlowId, 32, 32)
__ID(pna_, ExpireTimeProfileId, 8, 8)
__ID_TYPES(MirrorSlotId, 8, 8)
__ID_TYPES(SecurityAssocId, 32, 32)

const InterfaceId_t PNA_PORT_CPU = (InterfaceId_t) 0xfffffffd;
const MirrorSessionId_t PNA_MIRROR_SESSION_TO_CPU = (MirrorSessionId_t) 0;

enum PNA_HashAlgorithm_t {
#ifndef __OPTIONAL_LENGTHS
    IDENTITY, CRC32, CRC32_CUSTOM, CRC16, CRC16_CUSTOM, ONES_COMPLEMENT16,
#endif
#ifdef __DPDK_EXTERNS
    TOEPLITZ,
#endif
    TARGET_DEFAULT
}

#define __ARCH(NAME) PNA_##NAME
#include "portable_externs.p4"

struct pna_main_output_metadata_t { ClassOfService_t class_of_service; }

extern void drop_packet();
extern FlowId_t allocate_flow_id();
extern void restart_expire_timer();
extern void set_entry_expire_time(in ExpireTimeProfileId_t expire_time_profile_id);
