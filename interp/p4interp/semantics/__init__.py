"""Execution: turns instances into Python closures over one store, one function per rule."""
