"""The one way to write files: whole or not at all, and never over somebody's work.

A derived report, or an update that keeps the user's edits, goes through `write_whole`. A program,
a test or a finding goes through a `Writer`, which replaces only what the same author left.
"""

import hashlib
import os
import uuid
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

LEDGER = ".p4conform-written"
"""In each folder that a `Writer` wrote to: a digest of the author, name and bytes of each file."""

_LEDGER_FORMAT = "format 1"
_STREAMS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")


class WriteRefused(Exception):
    """A file would be lost, or a link would lead out of its folder. The message names it."""


def write_whole(path: Path, content: str | bytes) -> None:
    """A run that is killed leaves the old file or the new one. A link at `path` is replaced."""
    if is_stream(path):
        with path.open("ab") as stream:
            stream.write(_encoded(content))
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        with partial.open("xb") as file:
            file.write(_encoded(content))
        if path.is_file() and not path.is_symlink():
            partial.chmod(path.stat().st_mode & 0o777)
        partial.replace(path)
    except OSError as error:
        error.filename = str(path)
        raise
    finally:
        partial.unlink(missing_ok=True)


def inside(folder: Path, path: Path) -> Path:
    """`path`, unless it or a link on the way to it leads out of `folder`."""
    if not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder)):
        raise WriteRefused(f"{path} leads out of {folder}, and is not followed")
    return path


@dataclass(slots=True)
class Writer:
    author: str
    """The command, with whatever else must be the same for its files to be its own."""
    force: bool = False
    inputs: tuple[Path, ...] = ()
    """What the command reads. These are not its own, whoever wrote them."""
    _ledgers: dict[Path, set[str]] = field(default_factory=dict, init=False, repr=False)

    def check(self, paths: Iterable[Path]) -> None:
        """Raise `WriteRefused` if one of these may not be replaced. For use before long work."""
        for path in paths:
            if self.force or not (path.is_symlink() or path.is_file()) or is_stream(path):
                continue
            if path.exists() and any(each.exists() and path.samefile(each) for each in self.inputs):
                why = "is an input of this command"
            elif self.owns(path):
                continue
            else:
                why = "was not written by this command, or was edited since"
            raise WriteRefused(
                f"this would overwrite {path}, which {why}; write elsewhere, or use --force"
            )

    def owns(self, path: Path) -> bool:
        """Whether the file is as this author left it."""
        return path.is_file() and not path.is_symlink() and self.wrote(path, path.read_bytes())

    def wrote(self, path: Path, content: str | bytes) -> bool:
        return self._mark(path, content) in self._ledger(path.parent)

    def write(self, files: Mapping[Path, str | bytes]) -> None:
        """Write all of them, or none if one may not be replaced."""
        contents = {path: _encoded(content) for path, content in files.items()}
        changed = [
            path
            for path, content in contents.items()
            if not path.is_file() or path.read_bytes() != content
        ]
        self.check(changed)
        for path in changed:
            if not is_stream(path):
                self.remember(path, contents[path])
            write_whole(path, contents[path])

    def remember(self, path: Path, content: str | bytes) -> None:
        marks = self._ledger(path.parent)
        new = [line for line in (_LEDGER_FORMAT, self._mark(path, content)) if line not in marks]
        path.parent.mkdir(parents=True, exist_ok=True)
        with (path.parent / LEDGER).open("a", encoding="ascii") as ledger:
            ledger.writelines(f"{line}\n" for line in new)
        marks.update(new)

    def _mark(self, path: Path, content: str | bytes) -> str:
        named = os.fsencode(f"{self.author}\0{path.name}\0")
        return hashlib.sha256(named + _encoded(content)).hexdigest()

    def _ledger(self, folder: Path) -> set[str]:
        if folder not in self._ledgers:
            if (ledger := folder / LEDGER).is_symlink():
                raise WriteRefused(f"{ledger} is a link, and is not followed; delete it")
            lines = ledger.read_text("ascii", "replace").splitlines() if ledger.is_file() else []
            self._ledgers[folder] = set(lines)
        return self._ledgers[folder]


def write_beside(path: Path, text: str) -> str:
    """Leave a file that may have been edited, and say where its new text is."""
    new, kept = path.with_suffix(f".new{path.suffix}"), f"{path} may have been edited, and stays"
    try:
        Writer("report").write({new: text})
    except WriteRefused:
        return f"{kept}, as does {new.name}; --force writes it again"
    return f"{kept}; the new text is in {new.name}"


def is_stream(path: Path) -> bool:
    """A pipe or a device, such as `/dev/stdout`, holds nothing to lose. A link to one is a link."""
    if os.path.abspath(path).startswith(_STREAMS):
        return True
    return not path.is_symlink() and (path.is_fifo() or path.is_char_device())


def _encoded(content: str | bytes) -> bytes:
    return content.encode(errors="replace") if isinstance(content, str) else content
