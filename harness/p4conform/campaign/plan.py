"""What a campaign is to do, and the YAML file that describes one."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from p4conform.campaign.open_targets import check_target_name
from p4conform.campaign.shards import Shard
from p4conform.documents import Value, read_document
from p4conform.generate.options import ARCHITECTURES
from p4conform.quantities import parse_duration
from p4conform.reference import Undefined
from p4conform.shipped import corpora_folder
from p4conform.targets import architectures_of, kind_of
from p4conform.triage.records import shipped_files
from p4interp.frontend import SourceOptions

VERSION = 1
_DEFAULT_SECONDS = 60.0
"""How long fuzzing lasts if neither a count nor a time is given."""
_STANDARDS = ("p4-16", "p4-14")
_UNDEFINED = [reading.value for reading in Undefined]


class PlanError(Exception):
    """A plan asks for programs that cannot be generated."""


@dataclass(frozen=True, slots=True)
class Corpus:
    name: str
    path: Path
    source: SourceOptions = field(default_factory=SourceOptions)
    imported: bool = False
    """`path` is first imported into the campaign's folder."""
    programs: bool = False
    """Programs that have no test are compiled too."""
    exclude: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Fuzzing:
    seed: int = 0
    count: int | None = None
    seconds: float | None = None
    arch: str = "v1model"
    std: str = "p4-16"
    ill_typed: bool = False
    mutate: tuple[Path, ...] = ()
    solver_seconds: float = 0
    nap: bool = False

    @property
    def limit(self) -> float | None:
        """In seconds."""
        return _DEFAULT_SECONDS if self.count is None and self.seconds is None else self.seconds


@dataclass(frozen=True, slots=True)
class Plan:
    targets: tuple[str, ...]
    base: Path
    """The folder that the files and folders in the names of targets are relative to."""
    fuzzing: Fuzzing = field(default_factory=Fuzzing)
    corpora: tuple[Corpus, ...] = ()
    undefined: Undefined = Undefined.ANY
    strict: bool = False
    deviations: tuple[Path, ...] = ()
    baseline: Path | None = None
    minimize_runs: int | None = None
    shard: Shard = field(default_factory=Shard)
    force: bool = False
    """The folder of a finding may be replaced though it was edited."""
    against: str | None = None
    """Only what is right on this target counts as a hit."""

    def locations(self) -> dict[str, str]:
        """For each target, a name that opens it from any working folder."""
        return {name: locate(name, self.base) for name in self.targets}

    def against_location(self) -> str | None:
        return self.against and locate(self.against, self.base)


def usual_arch(locations: Iterable[str]) -> str:
    """The architecture of programs if the user names none: the first that all the targets have."""
    stated = [own for own in map(architectures_of, locations) if own]
    return next((arch for arch in ARCHITECTURES if all(arch in own for own in stated)), "v1model")


def locate(target: str, base: Path) -> str:
    if kind_of(target) == "yaml":
        return str(base.absolute() / target)
    build = build_of(target)
    if not build:
        return target
    return f"{target.removesuffix(build)}{base.absolute() / Path(build).expanduser()}"


def build_of(target: str) -> str:
    """The folder that a target takes its tools from, if it names one."""
    route, _, folder = target.partition("=")
    return folder if route in ("p4c", "bmv2:native", "dpdk") else ""


def load_plan(path: Path) -> Plan:
    """Raises `DocumentError` or `OSError`."""
    document = read_document(path, VERSION)
    top = document.fields(
        ("targets",),
        [
            "version",
            "corpora",
            "fuzz",
            "undefined",
            "strict",
            "deviations",
            "baseline",
            "minimize_runs",
        ],
    )
    if not top["targets"].items():
        raise top["targets"].error("name at least one target")
    targets = tuple(dict.fromkeys(_target(item) for item in top["targets"].items()))
    arch = usual_arch(locate(name, path.parent) for name in targets)
    plan = Plan(
        targets=targets,
        base=path.parent,
        fuzzing=_fuzzing(top["fuzz"], arch) if "fuzz" in top else Fuzzing(count=0),
        corpora=_corpora(top["corpora"]) if "corpora" in top else (),
        strict="strict" in top and top["strict"].flag(),
        deviations=_deviations(top["deviations"]) if "deviations" in top else shipped_files(),
        baseline=top["baseline"].file() if "baseline" in top else None,
        minimize_runs=top["minimize_runs"].natural() if "minimize_runs" in top else None,
    )
    if "undefined" in top:
        return replace(plan, undefined=Undefined(top["undefined"].choice(_UNDEFINED)))
    return plan


def _target(item: Value) -> str:
    item.parsed(lambda name: check_target_name(locate(name, item.path.parent)))
    return item.text()


def _fuzzing(value: Value, arch: str) -> Fuzzing:
    keys = value.fields(
        optional=(
            "seed",
            "count",
            "time",
            "arch",
            "std",
            "ill_typed",
            "mutate",
            "solver_time",
            "nap",
        )
    )
    any_time = partial(parse_duration, or_zero=True)
    mutated = keys["mutate"].items() if "mutate" in keys else []
    return Fuzzing(
        seed=keys["seed"].natural() if "seed" in keys else 0,
        count=keys["count"].natural() if "count" in keys else None,
        seconds=keys["time"].parsed(parse_duration) if "time" in keys else None,
        arch=keys["arch"].choice(ARCHITECTURES) if "arch" in keys else arch,
        std=keys["std"].choice(_STANDARDS) if "std" in keys else "p4-16",
        ill_typed="ill_typed" in keys and keys["ill_typed"].flag(),
        mutate=tuple(map(_existing, mutated)),
        solver_seconds=keys["solver_time"].parsed(any_time) if "solver_time" in keys else 0,
        nap="nap" in keys and keys["nap"].flag(),
    )


def _corpora(value: Value) -> tuple[Corpus, ...]:
    corpora: dict[str, Corpus] = {}
    for item in value.items():
        corpus = _corpus(item)
        if corpora.setdefault(corpus.name, corpus) is not corpus:
            raise item.error(f"two corpora are called `{corpus.name}`; give one another `name`")
    return tuple(corpora.values())


def _corpus(item: Value) -> Corpus:
    if not item.is_mapping():
        return Corpus(_existing(item).resolve().name, item.file())
    places = ("path", "shipped", "import")
    keys = item.fields(
        optional=(*places, "name", "include", "define", "std", "programs", "exclude")
    )
    if sum(place in keys for place in places) != 1:
        raise item.error("a corpus needs exactly one of `path`, `shipped` and `import`")
    if "shipped" in keys:
        shipped = [folder.name for folder in corpora_folder().iterdir() if folder.is_dir()]
        path = corpora_folder() / keys["shipped"].choice(shipped)
    else:
        path = _existing(keys.get("path") or keys["import"])
    source = SourceOptions(
        tuple(map(_existing, keys["include"].items())) if "include" in keys else (),
        keys["define"].texts() if "define" in keys else (),
        keys["std"].choice(_STANDARDS) if "std" in keys else "p4-16",
    )
    name = keys["name"].text() if "name" in keys else path.resolve().name
    if name != Path(name).name or name in ("", ".."):
        raise item.error(f"`{name}` cannot name a corpus, since it cannot name a folder")
    return Corpus(
        name,
        path,
        source,
        imported="import" in keys,
        programs="programs" in keys and keys["programs"].flag(),
        exclude=keys["exclude"].texts() if "exclude" in keys else (),
    )


def _deviations(value: Value) -> tuple[Path, ...]:
    files: list[Path] = []
    for item in value.items():
        files += shipped_files() if item.text() == "shipped" else [_existing(item)]
    return tuple(files)


def _existing(value: Value) -> Path:
    if not value.file().exists():
        raise value.error(f"there is no {value.file()}; paths are relative to this file")
    return value.file().absolute()
