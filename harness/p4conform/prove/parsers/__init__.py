"""Equivalence of two parsers on packets of any length, by symbolic bisimulation with leaps."""
