"""How a campaign turns its seeds into cases: the same way with any jobs, shards or restarts."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from p4conform.campaign.items import Seeded
from p4conform.campaign.open_targets import VALIDATED_P4C
from p4conform.campaign.plan import Fuzzing, PlanError
from p4conform.generate import Feature, GenerateOptions, check_options, generate_case
from p4conform.reference import predict
from p4conform.triage.records import KnownBug
from p4interp.catalog import all_rules
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.rules import Document, Phase
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.observers import Coverage

LEAN_AFTER = 500
"""From this many seeds into a campaign, every other one leans toward rules that are rarely met."""
_SURVEY_SEEDS = 32
_ILL_TYPED_PERIOD = 5
_BODIES = 7
"""Starting a compiler and a switch costs as much as a few bodies."""


@dataclass(frozen=True, slots=True)
class Generation:
    first_seed: int
    options: GenerateOptions
    some_ill_typed: bool = False
    """One seed in five breaks a typing rule."""
    solver_seconds: float = 0

    @staticmethod
    def of(
        fuzzing: Fuzzing, profiles: dict[str, str], deviations: Iterable[KnownBug]
    ) -> Generation:
        """For targets with these profiles. Raises `PlanError` if no program suits them."""
        concerned = [d for d in deviations if any(map(d.concerns, profiles))]
        options = GenerateOptions(
            arch=fuzzing.arch,
            std=fuzzing.std,
            profiles=tuple(sorted(set(profiles.values()))),
            turned_down=frozenset().union(*(each.features_off(fuzzing.std) for each in concerned)),
            avoid=frozenset(name for record in concerned for name in record.triggers or ()),
            bodies=_BODIES,
            ill_typed=fuzzing.ill_typed,
            mutate=_programs(fuzzing.mutate),
            nap=fuzzing.nap,
        )
        try:
            check_options(options)
        except ValueError as error:
            raise PlanError(str(error)) from None
        typing_target = not fuzzing.nap and ("p4c" in profiles or VALIDATED_P4C in profiles)
        some_ill_typed = typing_target and fuzzing.std == "p4-16" and fuzzing.arch != "tna"
        return Generation(fuzzing.seed, options, some_ill_typed, fuzzing.solver_seconds)

    def lacking(self, lacks: Iterable[str], ports: tuple[int, ...]) -> Generation:
        return replace(self, options=replace(self.options, lacks=frozenset(lacks), ports=ports))

    def leans(self, seed: int) -> bool:
        return seed - self.first_seed >= LEAN_AFTER and seed % 2 == 1 and not self.options.nap

    def item(self, seed: int, rare_rules: frozenset[str]) -> Seeded:
        options = self.options
        if self.some_ill_typed and seed % _ILL_TYPED_PERIOD == _ILL_TYPED_PERIOD - 1:
            options = replace(options, ill_typed=True)
        elif self.leans(seed):
            options = replace(options, lean_toward=rare_rules)
        return Seeded(seed, options, self.solver_seconds)

    def rare_rules(self) -> frozenset[str]:
        """The execution rules of the language that the campaign's first seeds do not reach."""
        coverage = Coverage(parts=False)
        for seed in range(self.first_seed, self.first_seed + _SURVEY_SEEDS):
            with suppress(ProgramError, UnsupportedError, BoundReached):
                predict(generate_case(seed, self.options), observer=coverage)
        return frozenset(
            rule.id
            for rule in all_rules().values()
            if rule.phase is Phase.EXECUTION
            and rule.document is Document.P4_16
            and rule.id not in coverage.rules
        )

    def to_json(self) -> dict[str, Any]:
        return {
            **asdict(self.options),
            "profiles": list(self.options.profiles),
            "turned_down": sorted(feature.value for feature in self.options.turned_down),
            "avoid": sorted(self.options.avoid),
            "lean_toward": [],
            "lacks": sorted(self.options.lacks),
            "ports": list(self.options.ports),
            "mutate": list(map(str, self.options.mutate)),
            "seed": self.first_seed,
            "some_ill_typed": self.some_ill_typed,
            "solver_time": self.solver_seconds,
        }

    @staticmethod
    def from_json(saved: dict[str, Any]) -> Generation:
        fields: dict[str, Any] = saved | {
            "profiles": tuple(saved["profiles"]),
            "turned_down": frozenset(map(Feature, saved["turned_down"])),
            "avoid": frozenset(saved.get("avoid", ())),
            "lean_toward": frozenset(),
            "lacks": frozenset(saved.get("lacks", ())),
            "ports": tuple(saved.get("ports", ())),
            "mutate": tuple(map(Path, saved["mutate"])),
        }
        seed, some_ill_typed, seconds = map(fields.pop, ("seed", "some_ill_typed", "solver_time"))
        return Generation(seed, GenerateOptions(**fields), some_ill_typed, seconds)


def _programs(paths: Iterable[Path]) -> tuple[Path, ...]:
    """A folder stands for the programs in it that have a test."""
    programs: list[Path] = []
    for path in map(Path.absolute, paths):
        found = sorted(path.rglob("*.p4")) if path.is_dir() else [path]
        if not (tested := [file for file in found if file.with_suffix(".stf").is_file()]):
            raise PlanError(f"{path}: a program to mutate needs an STF test beside it")
        programs += tested
    return tuple(programs)
