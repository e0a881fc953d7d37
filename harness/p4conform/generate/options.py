"""Everything but the seed that decides a generated case."""

from dataclasses import dataclass
from pathlib import Path

from p4conform.generate.features import Feature

ARCHITECTURES = ("v1model", "psa", "pna", "tna")


@dataclass(frozen=True, slots=True)
class GenerateOptions:
    """A case is a pure function of its seed and these options, so store both to replay it."""

    arch: str = "v1model"
    std: str = "p4-16"
    profiles: tuple[str, ...] = ("bmv2",)
    """The profile of each target. A program keeps within all of them."""
    turned_down: frozenset[Feature] = frozenset()
    """Constructs of known bugs that no rewrite avoids. A few programs keep them."""
    avoid: frozenset[str] = frozenset()
    """The triggers of known bugs, by name. They are rewritten in all but a few programs."""
    lean_toward: frozenset[str] = frozenset()
    """Ids of rules not yet reached. The features that lead to them become likelier."""
    bodies: int = 4
    """The most independent control bodies in one program."""
    ill_typed: bool = False
    """Break exactly one typing rule in the program."""
    mutate: tuple[Path, ...] = ()
    """Programs, each beside its STF test, from which a share of the seeds make mutants."""
    nap: bool = False
    """Compile a random NAP program: to TNA if the Tofino model is the only target."""
    lacks: frozenset[str] = frozenset()
    """Features and constructs that some target does not have, by name."""
    ports: tuple[int, ...] = ()
    """Those that every target has, if one of them says."""
