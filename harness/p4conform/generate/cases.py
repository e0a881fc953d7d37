"""From a source of choices and options to a case, through the generator that fits them."""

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
from p4conform.generate.selection import choose_features
from p4interp.frontend import parse_text
from p4interp.syntax.printer import render

MUTANT_PERCENT = 25
"""How many seeds in a hundred mutate an existing program, when there are any."""
_BREAK_ATTEMPTS = 5
_RETRY_ATTEMPTS = 20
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
    profiles = profiles_of(options)
    left_out = [profile.left_out for profile in profiles]
    if options.arch == "psa":
        left_out += (profile.left_out_of_psa for profile in profiles)
    if options.std != "p4-14":
        left_out.append(_ONLY_P4_14)
    selection = choose_features(
        seed,
        choices,
        left_out=frozenset().union(*left_out),
        turned_down=options.turned_down.union(*(profile.turned_down for profile in profiles)),
        favoured=features_toward(options.lean_toward),
    )
    features = selection.features
    pipelined = any(profile.pipelined for profile in profiles)
    if options.std == "p4-14":
        return Generated(generate_p4_14(choices, features, name, pipelined=pipelined), features)
    if options.mutate and not options.ill_typed and choices.chance(MUTANT_PERCENT):
        mutant = mutant_of(choices.pick(options.mutate), choices, name)
        if mutant is not None:
            return Generated(mutant, frozenset())
    if options.arch == "tna" or pipelined:
        source, script = pipeline_case(choices, features, options.arch)
    else:
        bodies = _FEW_BODIES if options.ill_typed or selection.is_retry else options.bodies
        for _ in range(_RETRY_ATTEMPTS if selection.is_retry else 1):
            source, script, features = generate_program(choices, selection, options.arch, bodies)
            if selection.focus in features:
                break
        features |= selection.features & options.turned_down
    made = Generated(Case(name, source, script), features)
    return _ill_typed(made, choices) if options.ill_typed else made


def profiles_of(options: GenerateOptions) -> list[Profile]:
    """Raises `ValueError` for options under which nothing can be generated."""
    if options.arch not in ARCHITECTURES:
        raise ValueError(
            f"no programs are generated for {options.arch}: choose {', '.join(ARCHITECTURES)}"
        )
    if unknown := [name for name in options.profiles if name not in PROFILES]:
        raise ValueError(f"no profile is called {unknown[0]}: choose {', '.join(PROFILES)}")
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
