"""Well-typed P4_16 programs for v1model and PSA, with the entries and packets that exercise them.

Every production is asked for a value of a known type in a known scope, and returns source text.
Unless a program reads unspecified values on purpose, two invariants keep all its output known:
a variable is written before it enters a scope, and every field of a valid header is initialised.
"""
