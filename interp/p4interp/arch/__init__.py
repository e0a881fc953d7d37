"""Architectures: how each package runs its blocks, and its externs."""
