"""Proofs for all packets: `verify` and `equiv`."""
