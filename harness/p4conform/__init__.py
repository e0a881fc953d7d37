"""Finds where P4 compilers and switches depart from the P4 specification."""
