// PNA with the hash algorithms, methods and IPsec accelerator that DPDK adds.
#ifndef __PNA_P4__
#define __DPDK_EXTERNS
#include "../pna.p4"

enum ipsec_status { IPSEC_SUCCESS, IPSEC_ERROR }
extern ipsec_accelerator {
    ipsec_accelerator();
    void enable();
    void disable();
    void set_sa_index<T>(in T sa_index);
    void set_ip_header_offset<T>(in T offset);
    bool from_ipsec(out ipsec_status status);
}

#endif
