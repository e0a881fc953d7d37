"""What each kind of target can take. A profile leaves out its documented limits, never its bugs."""

from dataclasses import dataclass

from p4conform.generate.features import Feature


@dataclass(frozen=True, slots=True)
class Profile:
    name: str
    left_out: frozenset[Feature] = frozenset()
    left_out_of_psa: frozenset[Feature] = frozenset()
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

_NOT_ON_PSA_SWITCH = frozenset(
    {
        *(Feature.HEADER_VARIABLE, Feature.STRUCT, Feature.TUPLE, Feature.STACK, Feature.UNION),
        *(Feature.VARBIT, Feature.SUB_PARSER, Feature.BRANCH_IN_ACTION, Feature.LOOP),
        *(Feature.ENUM, Feature.VERIFY, Feature.REGISTER, Feature.HASH, Feature.UNSPECIFIED),
    }
)
"""bmv2 documents its PSA as unfinished. It has no variables of compound types, for one."""

PROFILES = {
    profile.name: profile
    for profile in (
        Profile("full"),
        Profile("bmv2", _NOT_ON_BMV2, _NOT_ON_PSA_SWITCH),
        Profile("tofino", _NOT_ON_BMV2, pipelined=True),
    )
}
"""By the name that a target gives as its `profile`. `full` is the whole language."""
