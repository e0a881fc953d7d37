"""What to take from one path: programs, their tests, their includes and their licences."""

import hashlib
import os
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import p4stf
from p4conform.case import Case, program_of
from p4conform.fragments import is_whole
from p4conform.importing import options_of
from p4conform.importing.manifest import Program
from p4conform.importing.provenance import is_licence, nearest_licences, repository_of
from p4conform.includes import (
    Include,
    absolute,
    find_includes,
    is_built_in,
    really_read,
    redirected,
    with_definitions,
)
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import BUILT_IN_INCLUDES, SourceOptions, included_files
from p4interp.syntax.errors import INCLUDE
from p4interp.syntax.source import decode, read_source

_OUTSIDE = "_included"


class Selection:
    """Paths in `files`, `programs` and `licences` are relative to the source's folder."""

    def __init__(self, path: Path, options: SourceOptions, corpus: Path) -> None:
        self.files: dict[str, bytes] = {}
        self.programs: list[Program] = []
        self.licences: list[str] = []
        self.skipped: dict[str, str] = {}
        self._options = options
        self._corpus = corpus
        self._top = path if path.is_dir() else path.parent
        is_checkout = (path / "testdata/p4_16_samples").is_dir() and (path / "p4include").is_dir()
        self._root = path / "testdata" if is_checkout else self._top
        near = (folder / "p4include" for folder in [self._root, *self._root.parents[:2]])
        self._last_dirs = [folder for folder in near if folder.is_dir()]
        reach = (repository_of(self._top), *options.include_dirs)
        self._reach = [folder.resolve() for folder in reach]
        self._outside: set[Path] = set()
        if is_checkout:
            self.skipped["."] = "of a p4c checkout, only testdata/ is imported"
        found = list(
            filter(self._may_take, self._walk() if path.is_dir() else _with_partners(path))
        )
        self._take_programs(found)
        self._take_licences(found)

    def _walk(self) -> Iterator[Path]:
        def unreadable(error: OSError) -> None:
            self._skip(Path(error.filename), f"cannot be read: {error.strerror}")

        for here, folders, names in os.walk(self._root, onerror=unreadable):
            folders[:] = [name for name in sorted(folders) if self._enters(Path(here, name))]
            yield from (Path(here, name) for name in sorted(names) if not name.startswith("."))

    def _may_take(self, file: Path) -> bool:
        """A suite from elsewhere must not bring private files in, by a link or a directive."""
        real = Path(os.path.realpath(file))
        if ".git" not in real.parts and any(map(real.is_relative_to, self._reach)):
            return True
        why = "it lies outside the source and its repository; name its folder with -I"
        return self._skip(file, why.replace("it lies", "it leads") if file.is_symlink() else why)

    def _enters(self, folder: Path) -> bool:
        if folder.name.startswith(".") or folder.resolve() == self._corpus:
            return False
        if folder.is_symlink():
            return self._skip(folder, "a link to a folder is not followed; import it by name")
        tested = folder.name.removesuffix("_outputs")
        if tested != folder.name and folder.with_name(tested or "_").is_dir():
            return self._skip(folder, f"what p4c is expected to print for {tested}/")
        if folder.name == "p4include":
            return self._skip(folder, "include files, which are gathered where they are needed")
        return True

    def _take_programs(self, found: list[Path]) -> None:
        tests: dict[Path, list[Path]] = defaultdict(list)
        for test in (path for path in found if path.suffix == ".stf"):
            tests[program_of(test)].append(test)
        sources = {p: text for p in found if p.suffix == ".p4" and (text := self._read(p))}
        includes = {path: self._includes(path, text) for path, text in sources.items()}
        included = {i.path for path in includes for i in includes[path] if i.path != path}
        parts = []
        for path, text in sources.items():
            may_be_part = path in included and path not in tests
            if may_be_part and not is_whole(path, text, self._options_for(path)):
                parts.append(path)
            elif missing := self._missing_include(path, text, includes[path]):
                self._skip(path, missing)
            else:
                self._take_program(path, includes[path], tests.pop(path, []))
        for path in parts:
            if self._place(path) not in self.files:
                self._skip(path, "it is part of a program that was skipped")
        for program, orphans in tests.items():
            cause = "was skipped" if os.path.lexists(program) else "is not beside it"
            for test in orphans:
                self._skip(test, f"its program {program.name} {cause}")

    def _take_program(self, path: Path, includes: list[Include], tests: list[Path]) -> None:
        if any(each.path and not each.is_plain for each in includes) and self._may_paste(path):
            self._take_pasted(path, includes)
        else:
            self._take_tree(path, includes)
        kept = [self._take(test) for test in tests if self._is_sound(test)]
        self.programs.append(Program(self._place(path), self._std(path), kept))

    def _may_paste(self, path: Path) -> bool:
        read = list(really_read(read_source(path), path.parent, self._options_for(path)))
        own = (absolute(file) for file in read if not file.is_relative_to(BUILT_IN_INCLUDES))
        return bool(read) and all(map(self._may_take, own))

    def _take_pasted(self, path: Path, includes: list[Include]) -> None:
        """A name that macros make cannot be rewritten to lead to the file's place in the corpus."""
        for file in {include.path for include in includes if include.path} - {path}:
            if self._place(file) not in self.files:
                self._take(file)
        case = Case.read(path, None, self._options_for(path))
        self.files[self._take(path)] = case.standalone().source.encode(errors="replace")

    def _take_tree(self, path: Path, includes: list[Include]) -> None:
        by_folder: dict[Path, dict[str, Path]] = defaultdict(dict)
        for include in includes:
            if include.path:
                by_folder[include.including][include.name] = include.path
        for file in {include.path for include in includes if include.path} - {path}:
            if self._place(file) not in self.files:
                self._take_text(file, by_folder[file.parent], ())
        self._take_text(path, by_folder[path.parent], self._options.defines)

    def _take_text(self, file: Path, included: dict[str, Path], defines: tuple[str, ...]) -> None:
        """Byte for byte, unless a directive would not find its file in the corpus without -I."""
        place = self._take(file)
        text = original = decode(self.files[place])
        for name, path in included.items():
            relative = os.path.relpath(self._place(path), Path(place).parent)
            if relative != os.path.normpath(name) or f"<{name}>" in text:
                text = redirected(text, name, relative)
        text = with_definitions(text, defines)
        if text != original:
            self.files[place] = text.encode(errors="replace")

    def _take(self, file: Path, place: str = "") -> str:
        place = place or self._place(file)
        self.files[place] = file.read_bytes()
        if not file.is_relative_to(self._root) and not is_licence(file):
            self._outside.add(file.parent)
        sidecar = file.with_name(f"{file.name}.license")
        if os.path.isfile(sidecar) and self._may_take(sidecar):
            self.files[f"{place}.license"] = sidecar.read_bytes()
        return place

    def _take_licences(self, found: list[Path]) -> None:
        places = {self._place(path): path for path in found if is_licence(path) and path.is_file()}
        for folder in [self._root, *sorted(self._outside)]:
            above, licences = nearest_licences(folder)
            into = Path(self._place(folder / "_")).parent
            for path in filter(self._may_take, licences):
                places.setdefault((into / path.relative_to(above)).as_posix(), path)
        self.licences = sorted(self._take(path, place) for place, path in places.items())

    def _place(self, path: Path) -> str:
        if path.is_relative_to(self._root):
            return path.relative_to(self._root).as_posix()
        # The digest keeps apart folders of one name, and is the same for every clone.
        way = os.fsencode(os.path.relpath(path.parent, self._root))
        return f"{_OUTSIDE}/{path.parent.name}-{hashlib.sha256(way).hexdigest()[:6]}/{path.name}"

    def _std(self, path: Path) -> str:
        """p4c keeps its P4_14 programs in folders that say so."""
        folders = path.relative_to(self._root.parent).parts[:-1]
        if any(name.startswith("p4_14") for name in folders):
            return "p4-14"
        return options_of(path, self._options).std

    def _read(self, path: Path) -> str:
        if not path.is_file():
            self._skip(path, "it is a broken link, or not a regular file")
            return ""
        try:
            return read_source(path) or "\n"
        except OSError as error:
            self._skip(path, f"cannot be read: {error.strerror}")
        except UnsupportedError as error:
            self._skip(path, error.message)
        return ""

    def _includes(self, path: Path, text: str) -> list[Include]:
        folders = [absolute(folder) for folder in self._options.include_dirs]
        defines = self._options.defines
        return list(
            find_includes(text, path.parent, folders, defines, self._last_dirs, self._may_take)
        )

    def _options_for(self, path: Path) -> SourceOptions:
        folders = (*self._options.include_dirs, *self._last_dirs)
        return SourceOptions(folders, self._options.defines, self._std(path))

    def _missing_include(self, path: Path, text: str, includes: list[Include]) -> str:
        if all(include.path or is_built_in(include.name) for include in includes):
            return ""
        # The directive may be under an `#if` that does not hold.
        try:
            pending = included_files(text, str(path), self._options_for(path))
        except ProgramError as error:
            if error.diagnostics[0].rule is INCLUDE:
                return f"{error.diagnostics[0].message}; name its folder with -I"
            return ""
        except UnsupportedError:
            return ""
        for file in pending:
            if not file.is_system:
                if not self._may_take(absolute(Path(file.path))):
                    return f"it includes {Path(file.path).name}, which was skipped"
                pending += file.inner
        return ""

    def _is_sound(self, test: Path) -> bool:
        if not test.is_file():
            return self._skip(test, "it is a broken link, or not a regular file")
        try:
            p4stf.parse_file(test)
        except p4stf.StfError as error:
            return self._skip(test, str(error.at("", error.line)))
        return True

    def _skip(self, path: Path, reason: str) -> bool:
        self.skipped[Path(os.path.relpath(path, self._top)).as_posix()] = reason
        return False


def _with_partners(file: Path) -> list[Path]:
    """A test with its program, or a program with its tests."""
    if file.suffix == ".stf":
        return [path for path in (program_of(file), file) if path.exists()]
    beside = sorted(file.parent.glob("*.stf"))
    return [file, *(test for test in beside if program_of(test) == file)]
