"""The typed core: what the checker makes of a program.

`types` holds the types and `tree` the expressions, statements and declarations.
"""

from p4interp.core.tree import Program

__all__ = ["Program"]
