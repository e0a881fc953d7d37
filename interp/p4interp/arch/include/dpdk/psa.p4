// PSA with the counter and meter methods that DPDK adds.
#define __DPDK_EXTERNS
#include "../bmv2/psa.p4"
