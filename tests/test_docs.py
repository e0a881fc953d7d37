"""The commands that the README and the manual show.

All of them must parse. Each page's commands then run in order, in a copy of the repository's data,
and each must end with its own status. One that cannot run here is skipped, and says why.
Campaigns are cut to two seeds.
"""

import argparse
import os
import re
import shlex
import shutil
import sys
from itertools import takewhile
from pathlib import Path

import pytest

from p4conform import cli

ROOT = Path(__file__).parent.parent
EVERY_PAGE = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BESIDE_CODE = [
    p for top in ("corpora", "harness", "interp") for p in ROOT.glob(f"{top}/**/README.md")
]
_COMMIT = r"\b(p4c|bmv2|simple_switch) (at )?[0-9a-f]{7}\b"
PAGES = [page for page in EVERY_PAGE if page.name != "extending.md"]  # It has a test of its own.
DATA = ("ci", "corpora", "docs")
INPUT_OPTIONS = (
    "imports",
    "compare",
    "include_dirs",
    "externs",
    "entries",
    "deviations",
    "mutate",
    "pyodide",
)
READERS_OWN = re.compile(
    r"~/src/|(corpus|results|last-night|(my-)?tests|traffic.pcap)$|p4_1[46]_|1[46]\.jsonl|big\.|build/"
    r"|my-switch|solution/|pod-topo/|bmv2-violation-|program\.(p4|stf)$|\$\{TARGET:-"
)
"""Files that stand for the reader's, or that a skipped command would have made."""
FINDS_SOMETHING = ("diff corpora/findings/", "conform ", "fuzz --target tofino:fault=")
"""The starts of the commands that are shown for what they find. All others exit with 0."""
SHORTENED = {"--count": "2", "--minimize-runs": "0"}
TO_A_FAULT = {"--count": "15"}
TO_DECIDE = {"--minimize-runs": "100"}
"""A bug of the real tools that no rewrite cures is known only once its hit is minimized."""


def commands(page):
    for block in re.findall(r"^ *```\w*\n(.*?)^ *```", page.read_text(), re.M | re.S):
        for line in re.findall(r"^ *(?:\$ )?p4conform (.*)", block.replace("\\\n", " "), re.M):
            every = shlex.split(line, comments=True)
            words = list(takewhile(lambda word: word not in ("|", ">", "&&"), every))
            # Output that opens with the program's name is no command.
            if not re.match(r"\d", words[0]):
                yield words


def parsed(words):
    """The files that a command reads, and its targets. Nothing is converted, so nothing loads."""
    parser = cli.command_parser(words[0])
    for action in parser._actions:
        action.type = action.type if action.choices else None
    args = parser.parse_intermixed_args(words[1:])
    names = [action.dest for action in parser._get_positional_actions() if action.dest != "seed"]
    values = [getattr(args, name, None) or [] for name in (*names, *INPUT_OPTIONS)]
    files = [file for value in values for file in ([value] if isinstance(value, str) else value)]
    return args, files + [name for name in targets(args) if name.endswith(".yaml")]


def targets(args: argparse.Namespace):
    return getattr(args, "targets", None) or (["bmv2"] if hasattr(args, "imports") else [])


@pytest.mark.parametrize("real_tools", [False, pytest.param(True, marks=pytest.mark.slow)])
@pytest.mark.parametrize("page", [p for p in PAGES if any(commands(p))], ids=lambda page: page.name)
def test_the_commands_of_a_page_run(
    page, real_tools, request, subtests, tmp_path, monkeypatch, capfd
):
    if real_tools:
        request.getfixturevalue("bmv2")
    for folder in DATA:
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("GITHUB_STEP_SUMMARY", raising=False)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    for words in commands(page):
        line = " ".join(words)
        with subtests.test(line):
            if not words[0].startswith("-") and "--help" not in words:
                args, files = parsed(words)
                if reason := why_not_run(words[0], args, files, real_tools):
                    pytest.skip(f"`{line}` {reason}")
                shortened = SHORTENED | (TO_A_FAULT if "fault=" in line else {})
                for option, value in (shortened | (TO_DECIDE if real_tools else {})).items():
                    words += [option, value] * hasattr(args, option[2:].replace("-", "_"))
            status = cli.main(words)
            printed = "\n".join(capfd.readouterr())
            assert status == line.startswith(FINDS_SOMETHING), printed
            assert "internal error" not in printed


def why_not_run(command, args, files, real_tools):
    absent = [file for file in files if not any(Path().glob(file.lstrip("/")))]
    assert all(map(READERS_OWN.match, absent)), absent
    outside = [name for name in targets(args) if not name.startswith("tofino")]
    if absent:
        return f"needs the reader's {absent[0]}"
    if getattr(args, "scheduler", None) or re.search("docker|=", str(outside)):
        return "needs a cluster, a container engine or a build of the reader's"
    whole_corpus = command in ("coverage", "test", "check") and any(map(_is_large, files))
    return "is among the slow tests" if (outside or whole_corpus) and not real_tools else ""


def test_the_commits_of_the_tools_are_named_on_one_page():
    naming = [p.name for p in EVERY_PAGE + BESIDE_CODE if re.search(_COMMIT, p.read_text())]
    assert naming == ["figures.md"]


@pytest.mark.parametrize("page", EVERY_PAGE + BESIDE_CODE, ids=lambda p: str(p.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    text = re.sub(r"^ *```.*?^ *```|`[^`\n]*`", "", page.read_text(), flags=re.M | re.S)
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", text):
        name, _, anchor = link.partition("#")
        file = page.parent / name if name else page
        assert file.exists(), link
        if anchor:
            titles = re.findall(r"^#+ (.*)", file.read_text().lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", t).replace(" ", "-") for t in titles], link


def _is_large(file):
    return len(list(Path(file).rglob("*.p4"))) > 30
