"""From a source of choices and options to a case, through the generator that fits them."""

from contextlib import suppress
from dataclasses import dataclass, replace

import p4stf
from p4conform.case import Case
from p4conform.generate.choices import Choices, SeededChoices
from p4conform.generate.features import Feature
from p4conform.generate.ill_typed import break_one_rule
from p4conform.generate.leaning import features_toward
from p4conform.generate.mutation import mutant_of
from p4conform.generate.options import ARCHITECTURES, GenerateOptions
from p4conform.generate.p4_14 import generate_p4_14
from p4conform.generate.pipelined import pipeline_case
from p4conform.generate.profiles import PROFILES, Profile
from p4conform.generate.programs.assembly import generate_program
from p4conform.generate.selection import Selection, choose_features
from p4conform.rewrite import TRIGGERS, NotPreserved, rewritten
from p4interp.frontend import parse_text
from p4interp.syntax.printer import render

MUTANT_PERCENT = 25
"""How many seeds in a hundred mutate an existing program, when there are any."""
_BREAK_ATTEMPTS = 5
_RETRY_ATTEMPTS = 20
_STEERING_ATTEMPTS = 4
_FEW_BODIES = 3
_ONLY_P4_14 = frozenset(f for f in Feature if f.value.startswith("p4-14-"))


@dataclass(frozen=True, slots=True)
class Generated:
    case: Case
    features: frozenset[Feature]
    broken_rule: str = ""
    """For an ill-typed mutant, the id of the typing rule that it breaks."""


def generate_from(seed: int, options: GenerateOptions) -> Generated:
    choices, name = SeededChoices(seed), f"seed-{seed}"
    selection = _selection(seed, choices, options)
    if options.std == "p4-14":
        features, pipelined = selection.features, _is_pipelined(options)
        return Generated(generate_p4_14(choices, features, name, pipelined=pipelined), features)
    triggers = [] if selection.is_retry else [TRIGGERS[each] for each in options.avoid]
    for _ in range(_STEERING_ATTEMPTS):
        made = _unsteered(name, choices, selection, options)
        # A trigger that cannot be rewritten where it stands calls for another program.
        with suppress(NotPreserved):
            avoided = rewritten(made.case, triggers)
            made = replace(made, case=avoided.case)
            if not avoided.left:
                break
    return _ill_typed(made, choices) if options.ill_typed else made


def _selection(seed: int, choices: Choices, options: GenerateOptions) -> Selection:
    profiles = profiles_of(options)
    left_out = [profile.left_out for profile in profiles]
    if options.arch == "psa":
        left_out += (profile.left_out_of_psa for profile in profiles)
    if options.std != "p4-14":
        left_out.append(_ONLY_P4_14)
    return choose_features(
        seed,
        choices,
        left_out=frozenset().union(*left_out),
        turned_down=options.turned_down.union(*(profile.turned_down for profile in profiles)),
        favoured=features_toward(options.lean_toward),
        steered=bool(options.avoid) and options.std != "p4-14",
    )


def _is_pipelined(options: GenerateOptions) -> bool:
    return options.arch == "tna" or any(PROFILES[name].pipelined for name in options.profiles)


def _unsteered(
    name: str, choices: Choices, selection: Selection, options: GenerateOptions
) -> Generated:
    features = selection.features
    if options.mutate and not options.ill_typed and choices.chance(MUTANT_PERCENT):
        mutant = mutant_of(choices.pick(options.mutate), choices, name)
        if mutant is not None:
            return Generated(mutant, frozenset())
    if _is_pipelined(options):
        source, script = pipeline_case(choices, features, options.arch)
    else:
        bodies = _FEW_BODIES if options.ill_typed or selection.is_retry else options.bodies
        for _ in range(_RETRY_ATTEMPTS if selection.is_retry else 1):
            source, script, features = generate_program(choices, selection, options.arch, bodies)
            if selection.focus in features:
                break
        features |= selection.features & options.turned_down
    return Generated(Case(name, source, script), features)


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
    if options.arch == "psa" and any(profile.pipelined for profile in profiles):
        raise ValueError("the Tofino model takes v1model and TNA programs, not PSA ones")
    if options.std == "p4-14" and (options.arch != "v1model" or options.ill_typed):
        raise ValueError("P4_14 programs are generated for v1model only, and never ill-typed")
    return profiles


def _ill_typed(valid: Generated, choices: Choices) -> Generated:
    case = valid.case
    program = parse_text(case.source, case.filename, case.options)
    for _ in range(_BREAK_ATTEMPTS):
        if broken := break_one_rule(program, choices):
            mutant = replace(case, source=render(broken[0]), script=p4stf.Script())
            return Generated(mutant, valid.features, broken[1])
    return valid
