"""How each seed chooses its subset of the features, and the one that it dwells on."""

from dataclasses import dataclass

from p4conform.generate.choices import Choices
from p4conform.generate.features import CORNERS, PLAIN, Feature, with_needs

UNSPECIFIED_PERCENT = 10
"""How many programs in a hundred read unspecified values on purpose."""
RETRY_PERIOD = 25
"""One seed in so many tries a feature of a known bug, so that a fix is noticed."""
_FOCUS_PERCENT = 25
_ONE_CORNER_PERCENT = 40
"""With no steering, the bug in one corner would hide those in the others."""
_CORNER_PERCENT = 10
_STEERED_CORNER_PERCENT = 25
"""Rewrites take the known bugs out of a corner, and leave what lies around them."""
_FAVOURED_PERCENT = 85
_SPARSE_PERCENT = 15
_OPTION_PERCENT = 15

_STAPLES = frozenset(
    {
        *(Feature.TABLE, Feature.CONSTANT_ENTRIES, Feature.TERNARY, Feature.LPM, Feature.RANGE),
        *(Feature.KEY_EXPRESSION, Feature.PARSER, Feature.BRANCH_IN_ACTION),
        *(Feature.FUNCTION, Feature.ACTION, Feature.SLICE, Feature.HEADER_VARIABLE),
    }
)
"""Many other features have an occasion only where these are on, so each is seldom off."""

_WHOLE_RULES = frozenset(
    {
        *(Feature.EXPLICIT_REJECT, Feature.FOR_IN, Feature.INDEX_OUT_OF_RANGE, Feature.NO_MATCH),
        *(Feature.PACKET_LENGTH, Feature.STACK_EXPRESSION, Feature.UNION_IS_VALID),
        *(Feature.VARBIT_EQUALITY, Feature.VARIABLE_SLICE),
    }
)
"""Without one of these, some rule of the language is never reached."""


@dataclass(frozen=True, slots=True)
class Selection:
    features: frozenset[Feature]
    focus: Feature | None = None
    """The program uses it, and what it needs, at most opportunities."""
    is_retry: bool = False
    """The focus may meet a known bug. The program is left unsteered, and has little else."""
    is_terse: bool = False
    """Its bodies have half the usual statements."""


def _retried(seed: int, candidates: list[Feature]) -> Feature | None:
    """They take turns, and every other turn goes to those that stand for a whole rule."""
    turn, phase = divmod(seed, RETRY_PERIOD)
    if phase != RETRY_PERIOD // 2:
        return None
    whole = [f for f in candidates if f in _WHOLE_RULES]
    narrow = [f for f in candidates if f not in _WHOLE_RULES]
    group = (narrow, whole)[turn % 2] or candidates
    return group[turn // 2 % len(group)] if group else None


def choose_features(
    seed: int,
    choices: Choices,
    *,
    left_out: frozenset[Feature] = frozenset(),
    turned_down: frozenset[Feature] = frozenset(),
    favoured: frozenset[Feature] = frozenset(),
    steered: bool = False,
    corners_apart: bool = False,
) -> Selection:
    """One program's features: a random subset, so that rare mixtures are not crowded out."""
    possible = [f for f in Feature if left_out.isdisjoint(with_needs(f))]
    free = [f for f in possible if turned_down.isdisjoint(with_needs(f)) and f not in PLAIN]
    suspects = turned_down | CORNERS if steered else turned_down
    focus = _retried(seed, [f for f in possible if f in suspects])
    corners = [f for f in free if f in CORNERS] * corners_apart
    if focus is None and corners and choices.chance(_ONE_CORNER_PERCENT):
        focus = choices.pick(corners)
    is_retry = focus is not None
    if not is_retry and free and choices.chance(_FOCUS_PERCENT):
        focus = choices.pick(free)
    density = choices.pick((45, 65, 65, 90))

    def percent(feature: Feature) -> int:
        if focus and feature in CORNERS:
            # Corners fail often, and the first failure hides the rest of the program.
            return 0
        if is_retry:
            return 0 if feature is Feature.UNSPECIFIED else _SPARSE_PERCENT
        if feature is Feature.UNSPECIFIED:
            return UNSPECIFIED_PERCENT
        if feature is Feature.COMPILER_OPTION:
            return _OPTION_PERCENT
        if feature in favoured:
            return _FAVOURED_PERCENT
        if feature in _STAPLES:
            return max(density, _FAVOURED_PERCENT)
        if feature in CORNERS:
            return _STEERED_CORNER_PERCENT if steered else _CORNER_PERCENT
        return density

    drawn = frozenset(f for f in Feature if f in PLAIN or choices.chance(percent(f)))
    chosen = drawn - turned_down - left_out
    return Selection(chosen | with_needs(focus) if focus else chosen, focus, is_retry)
