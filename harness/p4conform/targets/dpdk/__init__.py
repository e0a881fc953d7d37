"""p4c-dpdk, with the software pipeline of DPDK as its switch."""
