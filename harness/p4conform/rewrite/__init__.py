"""Triggers, and the rewrites that avoid them. The reference checks that meaning is kept."""

from p4conform.rewrite.avoidance import Avoided, avoid, causes, held, places, rewritten
from p4conform.rewrite.sameness import NotPreserved
from p4conform.rewrite.trigger import Breadth, Trigger
from p4conform.rewrite.triggers import TRIGGERS

__all__ = [
    "TRIGGERS",
    "Avoided",
    "Breadth",
    "NotPreserved",
    "Trigger",
    "avoid",
    "causes",
    "held",
    "places",
    "rewritten",
]
