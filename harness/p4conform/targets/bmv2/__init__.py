"""The `bmv2` target: p4c's bmv2 back ends with simple_switch and psa_switch."""
