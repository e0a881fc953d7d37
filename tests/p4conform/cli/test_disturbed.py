"""However a campaign is disturbed, it passes only if an undisturbed run of the same items does."""

import random
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from p4conform.campaign import judge_task
from p4conform.case import Case
from p4conform.generate.cases import Generated
from p4stf import Script

COMPILER = """\
test -z "$BROKEN" || { echo "$BROKEN"; exit 1; }
if grep -rqw %s tree; then echo "Compiler Bug: this word is too much"; exit 1; fi
"""


class World:
    """Three tests and some seeds, of which all pass until something is changed."""

    def __init__(self, cli, chance, monkeypatch):
        self.cli, self.chance, self.monkeypatch = cli, chance, monkeypatch
        self.count, self.shards = 2, chance.choice([1, 2, 2, 3])
        Path("tests").mkdir()
        for name in "abc":
            Path(f"tests/{name}.p4").write_text(f'#include "{name}.h"\nconst bit {name} = 1;')
            Path(f"tests/{name}.h").touch()
            Path(f"tests/{name}.stf").touch()
        Path("cc.sh").write_text(COMPILER % "late")
        Path("cc.yaml").write_text("compile: sh cc.sh\nprofile: full")
        Path("night.yaml").write_text("{targets: cc.yaml, corpora: tests, deviations: []}")
        self.folders = {f"shard{k}": k for k in range(1, self.shards + 1)}
        for folder in self.folders:
            self.run(folder)

    def night(self, more):
        line = f"nightly night.yaml -j1 --minimize-runs 0 --count {self.count}"
        return self.cli(f"{line} {more}").status

    def run(self, folder):
        """Resume a shard, or start it anew if that is refused."""
        more = f"--shard {self.folders[folder]}/{self.shards} --out {folder}"
        if self.night(more) == 2:
            shutil.rmtree(folder)
            self.night(more)

    def merge(self):
        folders = self.chance.sample(list(self.folders), len(self.folders))
        return self.cli("merge --out whole", *folders).status

    def lose_a_shard(self, folder):
        kept = {name: k for name, k in self.folders.items() if k != self.folders[folder]}
        self.folders = kept or self.folders

    def lose_a_case(self, folder):
        with closing(sqlite3.connect(f"{folder}/campaign.sqlite")) as store, store:
            (name,) = store.execute("SELECT max(name) FROM cases").fetchone()
            store.execute("DELETE FROM results WHERE case_name = ?", (name,))
            store.execute("DELETE FROM cases WHERE name = ?", (name,))

    def double_a_shard(self, folder):
        copy = f"copy{len(list(Path().glob('copy*')))}"
        shutil.copytree(folder, copy)
        self.folders[copy] = self.folders[folder]

    def add_seeds(self, folder):
        self.count += 2
        self.run(folder)

    def edit_an_include(self, folder):
        Path(f"tests/{self.chance.choice('abc')}.h").write_text("const bit late = 1;")
        self.run(folder)

    def edit_the_target(self, folder):
        Path("cc.sh").write_text(COMPILER % self.chance.choice("abc"))
        self.run(folder)

    def break_the_target(self, folder):
        """While it is broken, seeds are added that would crash it."""
        self.count += 2
        for other in self.folders:
            with self.monkeypatch.context() as broken:
                broken.setenv("BROKEN", "No space left on device" * (other == folder))
                self.run(other)

    def judge_nothing(self, folder):
        self.count += 2
        shutil.rmtree(folder)
        for other in self.folders:
            with self.monkeypatch.context() as broken:
                broken.setenv("BROKEN", "not supported on this target" * (other == folder))
                self.run(other)


DISTURBANCES = [
    World.lose_a_shard,
    World.lose_a_case,
    World.double_a_shard,
    World.add_seeds,
    World.edit_an_include,
    World.edit_the_target,
    World.break_the_target,
    World.judge_nothing,
]


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= 8)) for seed in range(80)]
)
def test_a_disturbed_campaign_passes_only_if_an_undisturbed_one_does(cli, monkeypatch, seed):
    chance = random.Random(seed)
    bad_seed = chance.choice([2, 3, None])

    def generate(number, _):
        word = "late" if number == bad_seed else "fine"
        return Generated(Case(f"seed-{number}", f"const bit {word} = 1;", Script(())), frozenset())

    monkeypatch.setattr(judge_task, "generate", generate)
    world = World(cli, chance, monkeypatch)
    assert world.merge() == 0
    first = DISTURBANCES[seed % len(DISTURBANCES)]
    for disturb in [first, *chance.sample(DISTURBANCES, chance.randrange(3))]:
        disturb(world, chance.choice(list(world.folders)))
    if world.merge() == 0:
        assert world.night("--out undisturbed") == 0
        assert cases("whole") == cases("undisturbed")


def cases(folder):
    with closing(sqlite3.connect(f"{folder}/campaign.sqlite")) as store:
        return sorted(store.execute("SELECT case_name, status FROM results"))
