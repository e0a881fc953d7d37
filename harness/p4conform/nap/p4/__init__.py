"""A NAP program with its sizes, written as P4."""

from p4conform.nap.p4.program import Design as Design
from p4conform.nap.p4.program import describe as describe
from p4conform.nap.p4.program import write_p4 as write_p4
from p4conform.nap.p4.text import Architecture as Architecture
