"""Generation of cases: well-typed programs with their table entries and packets."""

from p4conform.case import Case
from p4conform.generate.features import Feature as Feature
from p4conform.generate.options import GenerateOptions as GenerateOptions


def generate_case(seed: int, options: GenerateOptions | None = None) -> Case:
    """The case of a seed. The same seed, options and version give the same bytes anywhere."""
    raise NotImplementedError("the program generator is not written yet")
