// PNA as Linux traffic control has it: with the socket buffer, and control-path views of externs.
#ifndef __PNA_P4__
#define __TC_METADATA
#include "../bmv2/pna.p4"

extern void skb_get_meta();
extern void skb_set_meta();
extern bit<1> skb_get_from_ingress();
extern bit<1> skb_get_tc_at_ingress();
#define __SKB_FIELD(NAME, WIDTH) \
    extern bit<WIDTH> skb_get_##NAME(); \
    extern void skb_set_##NAME(in bit<WIDTH> dummy);
__SKB_FIELD(mark, 32)
__SKB_FIELD(protocol, 16)
__SKB_FIELD(queue_mapping, 16)
__SKB_FIELD(tc_classid, 16)
__SKB_FIELD(tc_index, 16)
__SKB_FIELD(tstamp, 64)

struct tc_ControlPath_Register<T> { bit<32> index; T a_value; }
struct tc_ControlPath_Digest<T> { bit<32> index; T data; }
struct tc_ControlPath_Counter<W, S> { S index; W pkts; W bytes; }
struct tc_ControlPath_DirectCounter<W> { bit<32> index; W pkts; W bytes; }
struct tc_ControlPath_Meter<S> { S index; bit<64> cir; bit<64> cbs; bit<64> pir; bit<64> pbs; }
struct tc_ControlPath_DirectMeter { bit<32> index; bit<64> cir; bit<64> cbs; bit<64> pir; bit<64> pbs; }

#endif
