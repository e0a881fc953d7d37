"""Turning a p4c checkout, or any folder of programs and tests, into a self-contained corpus."""
