"""P4_14: its own tree, parser and printer, and a checked translation to P4_16 on v1model."""
