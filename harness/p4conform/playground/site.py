"""The files of the site: the page, this package, the examples, and any local copies."""

import io
import json
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from importlib import import_module
from importlib.metadata import distribution
from pathlib import Path

from p4conform.case import Case, program_of
from p4conform.playground.links import as_fields
from p4conform.report.folder import finding_folders, read_finding
from p4conform.report.matrix import rules_named
from p4conform.report.rule_coverage import chapters
from p4conform.shipped import corpora_folder
from p4interp.catalog import all_rules

PYODIDE_VERSION = "314.0.8"
ACE_VERSION = "1.45.2"
_SOURCES = {
    "pyodide": f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE_VERSION}/full/",
    "ace": f"https://cdn.jsdelivr.net/npm/ace-builds@{ACE_VERSION}/src-min-noconflict/",
    "z3": "z3-solver==5.3.3.0",
}
_PYODIDE = (
    "pyodide.mjs",
    "pyodide.asm.mjs",
    "pyodide.asm.wasm",
    "pyodide-lock.json",
    "python_stdlib.zip",
)
_ACE = ("ace.js", "mode-c_cpp.js", "theme-cloud_editor.js", "theme-cloud_editor_dark.js")
_LIBRARIES = ("charset-normalizer", "pyyaml")
"""What the package needs in the browser. Both work without their compiled parts."""


def site_files(pyodide: Path | None) -> dict[str, bytes]:
    """By their place in the site. Raises `ValueError` if `pyodide` is no copy of it."""
    files = {file.name: file.read_bytes() for file in Path(__file__).with_name("page").iterdir()}
    sources = dict(_SOURCES)
    if pyodide:
        if missing := [name for name in _PYODIDE if not (pyodide / name).is_file()]:
            raise ValueError(
                f"--pyodide {pyodide} has no {missing[0]}; get a copy with "
                f"`npm install pyodide@{PYODIDE_VERSION}`, and name node_modules/pyodide"
            )
        files |= {f"pyodide/{name}": (pyodide / name).read_bytes() for name in _PYODIDE}
        sources["pyodide"] = "pyodide/"
        if (ace := pyodide.resolve().with_name("ace-builds")).is_dir():
            files |= {f"ace/{n}": (ace / "src-min-noconflict" / n).read_bytes() for n in _ACE}
            files["ace/LICENSE"], sources["ace"] = (ace / "LICENSE").read_bytes(), "ace/"
        for wheel in sorted(pyodide.glob("z3_solver-*.whl"))[-1:]:
            files[wheel.name], sources["z3"] = wheel.read_bytes(), wheel.name
    return files | {
        "sources.json": json.dumps(sources).encode(),
        "package.zip": _package(),
        "examples.json": json.dumps(_examples()).encode(),
    }


def _package() -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, file in sorted(_package_files()):
            if file.suffix not in (".pyc", ".so", ".pyd", ".c", ".pyx"):
                # With no dates, the same package gives the same bytes.
                archive.writestr(zipfile.ZipInfo(name), file.read_bytes(), zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _package_files() -> Iterator[tuple[str, Path]]:
    for package in ("p4conform", "p4interp", "p4stf"):
        folder = Path(import_module(package).__path__[0])
        for file in folder.rglob("*"):
            if file.is_file() and not file.is_relative_to(corpora_folder()):
                yield file.relative_to(folder.parent).as_posix(), file
    for library in map(distribution, _LIBRARIES):
        for listed in library.files or ():
            # The rest of an installation's records names this machine's folders.
            if listed.suffix == ".py" or "LICENSE" in listed.name:
                yield listed.as_posix(), Path(listed.locate())


def _examples() -> dict[str, list[dict[str, str | int]]]:
    """Under the titles that the page groups them by."""
    corpora, rules = corpora_folder(), all_rules()
    chapter_of = {r.id: each.title for each in chapters(list(rules.values())) for r in each.rules}
    groups: dict[str, list[dict[str, str | int]]] = defaultdict(list)
    groups |= {title: [] for title in ("Examples", *chapter_of.values())}
    for test in sorted([*corpora.glob("examples/*.stf"), *corpora.glob("conformance/*/*.stf")]):
        case = Case.read(program_of(test), test)
        rule = next((rules[name] for name in rules_named(case.source)), None)
        title = f"{rule.section.replace('`', '')}: {test.stem}" if rule else test.stem
        fields = as_fields(case) | {"title": title, "name": f"{test.parent.name}/{test.stem}"}
        groups[chapter_of[rule.id] if rule else "Examples"].append(fields)
    for folder in finding_folders(corpora / "findings"):
        finding = read_finding(folder)
        fields = as_fields(finding.case) | {"title": finding.title, "name": folder.name}
        groups[f"Findings: {finding.verdict.value}"].append(fields)
    return {
        title: sorted(
            group, key=lambda fields: (fields["name"] != "examples/router", fields["title"])
        )
        for title, group in groups.items()
        if group
    }
