"""The type checker: from the surface tree to the typed core.

Each module declares the typing rules that it applies. Types hold expressions and expressions hold
types, so the modules import one another; importing `program` here fixes an order that works.
"""

from p4interp.check.program import check_program

__all__ = ["check_program"]
