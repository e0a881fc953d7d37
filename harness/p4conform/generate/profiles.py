"""What each kind of target can take: the features to leave out, and how large a program may be."""

from dataclasses import dataclass

from p4conform.generate.features import Feature


@dataclass(frozen=True, slots=True)
class Profile:
    name: str
    left_out: frozenset[Feature] = frozenset()
    bodies: int = 8
    """The most independent test bodies in one program."""


PROFILES = {
    profile.name: profile
    for profile in (
        Profile("full"),
        Profile("bmv2"),
        Profile("tofino", frozenset({Feature.MULTIPLY, Feature.VARIABLE_SHIFT, Feature.LOOP}), 3),
    )
}
"""By the name that a target gives as its `profile`. `full` is the whole language."""
