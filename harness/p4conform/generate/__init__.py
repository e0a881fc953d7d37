"""Generation of cases: well-typed programs with their table entries and packets."""

from __future__ import annotations

from typing import TYPE_CHECKING

from p4conform.generate.features import Feature as Feature
from p4conform.generate.options import GenerateOptions as GenerateOptions

if TYPE_CHECKING:
    from p4conform.case import Case
    from p4conform.generate.cases import Generated


def generate(seed: int, options: GenerateOptions | None = None) -> Generated:
    """The case of a seed, with the features in it. Raises `ValueError` for bad options.

    The same seed, options and version give the same bytes on any machine.
    """
    from p4conform.generate.cases import generate_from

    return generate_from(seed, options or GenerateOptions())


def check_options(options: GenerateOptions) -> None:
    """Raise the `ValueError` that `generate` would."""
    from p4conform.generate.cases import profiles_of

    profiles_of(options)


def generate_case(seed: int, options: GenerateOptions | None = None) -> Case:
    return generate(seed, options).case
