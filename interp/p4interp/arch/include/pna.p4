// The Portable NIC Architecture in its earlier version, with a pre-control and directions.
#ifndef __PNA_P4__
#define __PNA_P4__
#ifndef __DPDK_EXTERNS
#define __OPTIONAL_LENGTHS
#endif
#include "shared/pna_common.p4"

__ID(pna_, PassNumber, 3, 8)

enum PNA_IdleTimeout_t { NO_TIMEOUT, NOTIFY_CONTROL }
enum PNA_Direction_t { NET_TO_HOST, HOST_TO_NET }
enum PNA_PacketPath_t {
    FROM_NET_PORT, FROM_NET_LOOPEDBACK, FROM_NET_RECIRCULATED,
    FROM_HOST, FROM_HOST_LOOPEDBACK, FROM_HOST_RECIRCULATED
}

struct pna_main_parser_input_metadata_t {
    PNA_Direction_t direction;
    PassNumber_t pass;
    bool loopedback;
    PortId_t input_port;
}
struct pna_pre_input_metadata_t {
    PortId_t input_port;
    ParserError_t parser_error;
    PNA_Direction_t direction;
    PassNumber_t pass;
    bool loopedback;
}
struct pna_pre_output_metadata_t { bool decrypt; SecurityAssocId_t said; bit<16> decrypt_start_offset; }
struct pna_main_input_metadata_t {
    PNA_Direction_t direction;
    PassNumber_t pass;
    bool loopedback;
    Timestamp_t timestamp;
    ParserError_t parser_error;
    ClassOfService_t class_of_service;
    PortId_t input_port;
}

extern void recirculate();
extern void send_to_port(PortId_t dest_port);
extern void mirror_packet(MirrorSlotId_t mirror_slot_id, MirrorSessionId_t mirror_session_id);
extern bool add_entry<T>(string action_name, in T action_params, in ExpireTimeProfileId_t expire_time_profile_id);
@pure extern T SelectByDirection<T>(in PNA_Direction_t direction, in T n2h_value, in T h2n_value);

parser MainParserT<MH, MM>(
    packet_in pkt, out MH main_hdr, inout MM main_user_meta, in pna_main_parser_input_metadata_t istd);
control PreControlT<PH, PM>(
    in PH pre_hdr, inout PM pre_user_meta, in pna_pre_input_metadata_t istd,
    inout pna_pre_output_metadata_t ostd);
control MainControlT<MH, MM>(
    inout MH main_hdr, inout MM main_user_meta, in pna_main_input_metadata_t istd,
    inout pna_main_output_metadata_t ostd);
control MainDeparserT<MH, MM>(
    packet_out pkt, in MH main_hdr, in MM main_user_meta, in pna_main_output_metadata_t ostd);
package PNA_NIC<PH, PM, MH, MM>(
    MainParserT<MH, MM> main_parser, PreControlT<PH, PM> pre_control,
    MainControlT<MH, MM> main_control, MainDeparserT<MH, MM> main_deparser);

#endif
