"""What each kind of target can take. A profile leaves out its documented limits, never its bugs."""

from dataclasses import dataclass

from p4conform.generate.features import Feature


@dataclass(frozen=True, slots=True)
class Profile:
    name: str
    left_out: frozenset[Feature] = frozenset()
    left_out_of_psa: frozenset[Feature] = frozenset()
    turned_down: frozenset[Feature] = frozenset()
    """Limits that the target states when it meets them. A few programs still try each."""
    pipelined: bool = False
    """Programs must fit a pipeline of match-action stages, which takes a generator of its own."""
    most_bodies: int | None = None
    """For a compiler that stops on so many things that it would seldom finish a long program."""


_NOT_ON_P4TEST = frozenset({Feature.SWITCH_IN_ACTION})
_NOT_ON_BMV2 = _NOT_ON_P4TEST | {Feature.ARRAY, Feature.FUNCTION_IN_PARSER, Feature.UNION_STACK}
_PARTLY_ON_BMV2 = frozenset({Feature.FOR_IN, Feature.EXPLICIT_REJECT, Feature.PACKET_LENGTH})

_NOT_ON_PSA_SWITCH = frozenset(
    {
        *(Feature.HEADER_VARIABLE, Feature.STRUCT, Feature.TUPLE, Feature.STACK, Feature.UNION),
        *(Feature.VARBIT, Feature.SUB_PARSER, Feature.BRANCH_IN_ACTION, Feature.LOOP),
        *(Feature.ENUM, Feature.VERIFY, Feature.REGISTER, Feature.HASH, Feature.UNSPECIFIED),
        *(Feature.NESTED_TYPE, Feature.UNUSED_DECLARATION),
    }
)
"""bmv2 documents its PSA as unfinished. It has no variables of compound types, for one."""

_NOT_ON_DPDK = (_NOT_ON_BMV2 | _PARTLY_ON_BMV2 | _NOT_ON_PSA_SWITCH) - {
    Feature.BRANCH_IN_ACTION
} | {
    *(Feature.VALUE_SET, Feature.CHECKSUM, Feature.MONITOR, Feature.WIDE, Feature.DROP),
    *(Feature.MULTICAST, Feature.CLONE, Feature.RESUBMIT, Feature.RECIRCULATE),
    *(Feature.SIGNED, Feature.NESTED_TYPE, Feature.SHORT_PACKET, Feature.LOOKAHEAD),
    *(Feature.CONSTANT_ENTRIES, Feature.RANGE, Feature.ACTION_PROFILE),
}
"""What p4c-dpdk's README lists, what needs egress, and what few programs get through it with."""

PROFILES = {
    profile.name: profile
    for profile in (
        Profile("full"),
        Profile("p4c", _NOT_ON_P4TEST),
        Profile("bmv2", _NOT_ON_BMV2, _NOT_ON_PSA_SWITCH | _PARTLY_ON_BMV2, _PARTLY_ON_BMV2),
        Profile("dpdk", _NOT_ON_DPDK),
        Profile("tofino", _NOT_ON_BMV2 | _PARTLY_ON_BMV2, pipelined=True),
    )
}
"""By the name that a target gives as its `profile`. `full` is the whole language."""
