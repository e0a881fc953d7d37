"""From a source of choices and options to a case, through the generator that fits them."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import p4stf
from p4conform.case import Case
from p4conform.edit.typed import parsed
from p4conform.generate.choices import Choices, SeededChoices
from p4conform.generate.constructs import features_without, without
from p4conform.generate.features import CORNERS, Feature
from p4conform.generate.ill_typed import break_one_rule
from p4conform.generate.leaning import features_toward
from p4conform.generate.mutants import mutant_of, runs
from p4conform.generate.options import ARCHITECTURES, GenerateOptions
from p4conform.generate.p4_14 import generate_p4_14
from p4conform.generate.pipelined.program import pipeline_case
from p4conform.generate.profiles import PROFILES, Profile
from p4conform.generate.programs.assembly import generate_program
from p4conform.generate.programs.guests import Guest
from p4conform.generate.selection import Selection, choose_features
from p4conform.generate.shapes import SHAPES, reshaped
from p4conform.nap.drawing import draw_case
from p4conform.rewrite import TRIGGERS, NotPreserved, Trigger, rewritten
from p4conform.shipped import corpora_folder
from p4interp.syntax.printer import render

MUTANT_PERCENT = 25
"""How many seeds in a hundred mutate an existing program, when there are any."""
SPLICE_PERCENT = 6
"""How many of the others take a shipped test or finding as a guest."""
_RETRY_ATTEMPTS = 20
_STEERING_ATTEMPTS = 4
_FITTING_ATTEMPTS = 8
_FEW_BODIES = 3
_ONLY_P4_14 = frozenset(f for f in Feature if f.value.startswith("p4-14-"))


@dataclass(frozen=True, slots=True)
class Generated:
    case: Case
    features: frozenset[Feature]
    broken_rule: str = ""
    """For an ill-typed mutant, the id of the typing rule that it breaks."""
    origin: Path | None = None
    """The program of which it holds a mutant."""


def generate_from(seed: int, options: GenerateOptions) -> Generated:
    choices, name = SeededChoices(seed), f"seed-{seed}"
    if options.nap:
        is_native = options.arch == "tna" or set(options.profiles) == {"tofino"}
        return Generated(draw_case(seed, "tna" if is_native else "v1model", name), frozenset())
    selection = _selection(seed, choices, options)
    if options.std == "p4-14":
        features, pipelined = selection.features, _is_pipelined(options)
        return Generated(generate_p4_14(choices, features, name, pipelined=pipelined), features)
    for attempt in range(_FITTING_ATTEMPTS):
        made = _steered(name, choices, selection, options)
        case, fits = without(made.case, options.lacks)
        made = replace(made, case=case)
        if fits:
            break
        if attempt:
            # Shapes bring in constructs whatever the other features are.
            selection = replace(selection, features=selection.features - SHAPES)
    if not options.ill_typed:
        return made
    triggers = [TRIGGERS[name] for name in options.avoid if not selection.is_retry]
    return _ill_typed(made, choices, seed, triggers)


def _steered(
    name: str, choices: Choices, selection: Selection, options: GenerateOptions
) -> Generated:
    for _ in range(_STEERING_ATTEMPTS):
        made = _unsteered(name, choices, selection, options)
        # A finding keeps its own bug, since new ones lie near it.
        own = {made.origin.parent.name} if made.origin and made.origin not in options.mutate else ()
        triggers = [TRIGGERS[n] for n in options.avoid.difference(own) if not selection.is_retry]
        # A trigger that cannot be rewritten where it stands calls for another program.
        with suppress(NotPreserved):
            avoided = rewritten(made.case, triggers)
            made = replace(made, case=avoided.case)
            if not avoided.left:
                break
    return made


def left_out_by_profiles(options: GenerateOptions) -> frozenset[Feature]:
    profiles = profiles_of(options)
    left_out = [profile.left_out for profile in profiles]
    if options.arch == "psa":
        left_out += (profile.left_out_of_psa for profile in profiles)
    if options.std != "p4-14":
        left_out.append(_ONLY_P4_14)
    return frozenset().union(*left_out)


def _selection(seed: int, choices: Choices, options: GenerateOptions) -> Selection:
    profiles = profiles_of(options)
    chosen = choose_features(
        seed,
        choices,
        left_out=left_out_by_profiles(options) | features_without(options.lacks),
        turned_down=options.turned_down.union(*(profile.turned_down for profile in profiles)),
        favoured=features_toward(options.lean_toward),
        steered=bool(options.avoid) and options.std != "p4-14",
        corners_apart=not (options.avoid or options.std == "p4-14" or _is_pipelined(options)),
    )
    if options.ill_typed and not options.avoid:
        # A known bug that refuses the host would hide that the compiler accepts its error.
        chosen = Selection(chosen.features - CORNERS - SHAPES)
    return replace(chosen, is_terse=any(profile.is_terse for profile in profiles))


def _is_pipelined(options: GenerateOptions) -> bool:
    return options.arch == "tna" or any(PROFILES[name].pipelined for name in options.profiles)


def _unsteered(
    name: str, choices: Choices, selection: Selection, options: GenerateOptions
) -> Generated:
    is_ordinary = not options.ill_typed and not selection.is_retry
    if is_ordinary and (made := _from_other_program(name, choices, selection, options)):
        return made
    features = selection.features
    if _is_pipelined(options):
        source, script = pipeline_case(choices, features, options.arch)
    else:
        bodies = _FEW_BODIES if options.ill_typed or selection.is_retry else options.bodies
        bodies = 1 if selection.is_terse else bodies
        for _ in range(_RETRY_ATTEMPTS if selection.is_retry else 1):
            source, script, features = generate_program(
                choices, selection, options.arch, bodies, ports=options.ports
            )
            if selection.focus in features:
                break
        features |= selection.features & options.turned_down
    return Generated(Case(name, source, script), features)


def _from_other_program(
    name: str, choices: Choices, selection: Selection, options: GenerateOptions
) -> Generated | None:
    """For a share of the seeds a mutant, by itself or as the guest of a generated program."""
    can_host = options.arch == "v1model" and not _is_pipelined(options)
    takes_any = not options.lacks and not options.ports
    if options.mutate and choices.chance(MUTANT_PERCENT):
        program, stands_alone = choices.pick(options.mutate), not can_host or choices.chance(65)
    elif can_host and takes_any and options.avoid and choices.chance(SPLICE_PERCENT):
        program, stands_alone = choices.pick(choices.pick(_shipped(options.avoid))), False
    else:
        return None
    if (mutant := mutant_of(program, choices, name)) is None:
        return None
    guest = None if stands_alone else Guest.of(mutant)
    if guest:
        source, script, features = generate_program(
            choices, selection, options.arch, 2, guest, options.ports
        )
        if runs(spliced := Case(name, source, script)):
            return Generated(spliced, features, origin=program)
    if program not in options.mutate:
        return None
    source, features = reshaped(mutant.source, choices, selection.features)
    if runs(other := replace(mutant, source=source)):
        return Generated(other, features, origin=program)
    return Generated(mutant, frozenset(), origin=program)


@cache
def _shipped(avoid: frozenset[str]) -> list[list[Path]]:
    """The conformance tests, and the findings that have a cure to tell their own hits by."""
    tests = sorted((corpora_folder() / "conformance").rglob("*.p4"))
    findings = [corpora_folder() / "findings" / name / "program.p4" for name in sorted(avoid)]
    groups = (
        [each for each in group if each.is_file() and "V1Switch" in each.read_text()]
        for group in (tests, findings)
    )
    return [group for group in groups if group]


def profiles_of(options: GenerateOptions) -> list[Profile]:
    """Raises `ValueError` for options under which nothing can be generated."""
    if options.arch not in ARCHITECTURES:
        raise ValueError(
            f"no programs are generated for {options.arch}: choose {', '.join(ARCHITECTURES)}"
        )
    if unknown := [name for name in options.profiles if name not in PROFILES]:
        raise ValueError(f"no profile is called {unknown[0]}: choose {', '.join(PROFILES)}")
    if unknown := sorted(options.avoid - TRIGGERS.keys()):
        raise ValueError(f"no trigger is called {unknown[0]}")
    profiles = [PROFILES[name] for name in options.profiles]
    is_portable = options.arch in ("psa", "pna")
    if is_portable and any(profile.pipelined for profile in profiles):
        raise ValueError("the Tofino model takes v1model and TNA programs, not PSA or PNA ones")
    if options.std == "p4-14" and (options.arch != "v1model" or options.ill_typed):
        raise ValueError("P4_14 programs are generated for v1model only, and never ill-typed")
    others = is_portable or options.std != "p4-16" or options.ill_typed or options.mutate
    if options.nap and others:
        raise ValueError("NAP programs are well-typed P4_16 for TNA or v1model, and no mutants")
    return profiles


def _ill_typed(valid: Generated, choices: Choices, seed: int, triggers: list[Trigger]) -> Generated:
    if broken := break_one_rule(parsed(valid.case), choices, seed):
        mutant = replace(valid.case, source=render(broken[0]), script=p4stf.Script())
        with suppress(NotPreserved):
            return Generated(rewritten(mutant, triggers).case, valid.features, broken[1])
    return valid
