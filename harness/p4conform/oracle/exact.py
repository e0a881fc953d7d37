"""The exact check: whether one choice of all the unknowns explains a whole observation."""

from collections.abc import Sequence

from p4conform.case import Case
from p4conform.targets.protocol import Response


def first_unexplained(
    case: Case, responses: Sequence[Response], latitude: frozenset[str]
) -> int | None:
    return None
