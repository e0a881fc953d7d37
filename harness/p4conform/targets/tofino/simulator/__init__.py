"""Executes a compiled image. Nothing here sees the source program."""
