"""A compiler and a simulator for a model of a Tofino 1 pipeline. It shares only the front end."""

from p4conform.targets.tofino.target import TofinoTarget

__all__ = ["TofinoTarget"]
