"""What each kind of target can take. A profile leaves out its documented limits, never its bugs."""

from dataclasses import dataclass

from p4conform.generate.features import Feature


@dataclass(frozen=True, slots=True)
class Profile:
    name: str
    left_out: frozenset[Feature] = frozenset()
    pipelined: bool = False
    """Programs must fit a pipeline of match-action stages, which takes a generator of its own."""


_NOT_ON_BMV2 = frozenset(
    {
        Feature.ARRAY,
        Feature.FOR_IN,
        Feature.FUNCTION_IN_PARSER,
        Feature.EXPLICIT_REJECT,
        Feature.SWITCH_IN_ACTION,
        Feature.PACKET_LENGTH,
    }
)

PROFILES = {
    profile.name: profile
    for profile in (
        Profile("full"),
        Profile("bmv2", _NOT_ON_BMV2),
        Profile("tofino", _NOT_ON_BMV2, pipelined=True),
    )
}
"""By the name that a target gives as its `profile`. `full` is the whole language."""
