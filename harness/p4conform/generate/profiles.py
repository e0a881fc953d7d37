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
    is_terse: bool = False
    """Programs have one short body, since the target would seldom get through a long one."""


_NOT_ON_P4TEST = frozenset({Feature.SWITCH_IN_ACTION})
_NOT_ON_BMV2 = _NOT_ON_P4TEST | {Feature.ARRAY, Feature.FUNCTION_IN_PARSER, Feature.UNION_STACK}
_PARTLY_ON_BMV2 = frozenset({Feature.FOR_IN, Feature.EXPLICIT_REJECT, Feature.PACKET_LENGTH})

_NOT_ON_PSA_SWITCH = frozenset(
    {
        *(Feature.HEADER_VARIABLE, Feature.STRUCT, Feature.TUPLE, Feature.STACK, Feature.UNION),
        *(Feature.VARBIT, Feature.SUB_PARSER, Feature.BRANCH_IN_ACTION, Feature.LOOP),
        *(Feature.ENUM, Feature.VERIFY, Feature.REGISTER, Feature.HASH, Feature.UNSPECIFIED),
        *(Feature.NESTED_TYPE, Feature.UNUSED_DECLARATION, Feature.COMPOUND_EQUALITY),
    }
)
"""bmv2 documents its PSA as unfinished. It has no variables of compound types, for one."""

_NOT_ON_DPDK = _NOT_ON_BMV2 | {
    *(Feature.SUB_PARSER, Feature.VALUE_SET, Feature.WIDE, Feature.PREFIX_AMONG_MASKS),
    *(Feature.HASH, Feature.CHECKSUM, Feature.MULTICAST, Feature.CLONE, Feature.RESUBMIT),
    *(Feature.RECIRCULATE, Feature.CONSTANT_ENTRIES, Feature.RANGE, Feature.COMPILER_OPTION),
}
"""What p4c-dpdk's README and messages list, and entries that DPDK has no form for."""
_SELDOM_ON_DPDK = _PARTLY_ON_BMV2 | {
    *(Feature.HEADER_VARIABLE, Feature.STRUCT, Feature.TUPLE, Feature.STACK, Feature.UNION),
    *(Feature.VARBIT, Feature.NESTED_TYPE, Feature.LOOP, Feature.UNSPECIFIED, Feature.SIGNED),
    *(Feature.ENUM, Feature.UNUSED_DECLARATION, Feature.COMPOUND_EQUALITY, Feature.LOOKAHEAD),
    Feature.ODD_FIELD,
}
"""Few programs with one of these get through the compiler."""
_NOT_ON_TOFINO = _NOT_ON_BMV2 | _PARTLY_ON_BMV2 | {Feature.COMPILER_OPTION}

PROFILES = {
    profile.name: profile
    for profile in (
        Profile("full"),
        Profile("p4c", _NOT_ON_P4TEST),
        Profile("bmv2", _NOT_ON_BMV2, _NOT_ON_PSA_SWITCH | _PARTLY_ON_BMV2, _PARTLY_ON_BMV2),
        # A PSA program may drop in egress, which p4c-dpdk leaves out.
        Profile("dpdk", _NOT_ON_DPDK, frozenset({Feature.DROP}), _SELDOM_ON_DPDK, is_terse=True),
        Profile("tofino", _NOT_ON_TOFINO, pipelined=True),
    )
}
"""By the name that a target gives as its `profile`. `full` is the whole language."""
