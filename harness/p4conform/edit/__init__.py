"""Editing the surface tree of P4_16, knowing the types, scopes and effects at each place."""
