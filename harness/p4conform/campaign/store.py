"""The SQLite store of a campaign. A case is written once, whole, when it is finished."""

from __future__ import annotations

import fcntl
import json
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import astuple, replace
from pathlib import Path
from typing import Any

from p4conform.campaign.records import CaseRecord, FindingRecord, TargetResult

VERSION = 1
FILE = "campaign.sqlite"
_OUTPUTS = ("index.html", "summary.md", "junit.xml", "coverage.jsonl")
_APPLICATION = int.from_bytes(b"p4cf")
_SCHEMA = f"""
BEGIN;
CREATE TABLE facts (name TEXT PRIMARY KEY, json TEXT NOT NULL);
CREATE TABLE cases (
    name TEXT PRIMARY KEY, place INTEGER NOT NULL, seed INTEGER, reached BLOB NOT NULL,
    known_bits INTEGER NOT NULL, total_bits INTEGER NOT NULL, seconds REAL NOT NULL,
    internal_error TEXT NOT NULL);
CREATE INDEX cases_in_order ON cases (place, name);
CREATE TABLE findings (
    key TEXT PRIMARY KEY, folder TEXT NOT NULL, status TEXT NOT NULL, title TEXT NOT NULL,
    targets TEXT NOT NULL, first_case TEXT NOT NULL, place INTEGER NOT NULL,
    flaky INTEGER NOT NULL, deviation TEXT NOT NULL);
CREATE TABLE results (
    case_name TEXT NOT NULL REFERENCES cases, target TEXT NOT NULL, status TEXT NOT NULL,
    summary TEXT NOT NULL, finding TEXT REFERENCES findings, PRIMARY KEY (case_name, target));
PRAGMA application_id = {_APPLICATION};
PRAGMA user_version = {VERSION};
COMMIT;
"""


class StoreError(Exception):
    """A store cannot be used as asked. The message says what to do."""


class Store:
    def __init__(self, folder: Path, database: sqlite3.Connection) -> None:
        self.folder = folder
        self._database = database

    def fact(self, name: str, default: Any = None) -> Any:
        row = self._database.execute("SELECT json FROM facts WHERE name = ?", (name,)).fetchone()
        return json.loads(row[0]) if row else default

    def set_facts(self, **facts: object) -> None:
        rows = [(name, json.dumps(value, sort_keys=True)) for name, value in facts.items()]
        with self._database:
            self._database.executemany("REPLACE INTO facts VALUES (?, ?)", rows)

    def add_case(self, case: CaseRecord) -> None:
        """A case that is there already stays as it is."""
        reached = zlib.compress(json.dumps([sorted(case.rules), sorted(case.features)]).encode())
        row = case.name, case.place, case.seed, reached, case.known_bits, case.total_bits
        with self._database:
            added = self._database.execute(
                "INSERT OR IGNORE INTO cases VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                _storable(*row, case.seconds, case.internal_error),
            )
            if added.rowcount:
                self._database.executemany(
                    "INSERT INTO results VALUES (?, ?, ?, ?, ?)",
                    (_storable(case.name, *astuple(result)) for result in case.results),
                )

    def drop_case(self, name: str) -> None:
        with self._database:
            self._database.execute("DELETE FROM results WHERE case_name = ?", _storable(name))
            self._database.execute("DELETE FROM cases WHERE name = ?", _storable(name))

    def case(self, name: str) -> CaseRecord | None:
        found = self._database.execute("SELECT * FROM cases WHERE name = ?", _storable(name))
        row = found.fetchone()
        return self._case(row) if row else None

    def has_case_from(self, place: int) -> bool:
        found = self._database.execute("SELECT 1 FROM cases WHERE place >= ?", (place,))
        return found.fetchone() is not None

    def cases(self) -> Iterator[CaseRecord]:
        return map(self._case, self._database.execute("SELECT * FROM cases ORDER BY place, name"))

    def put_finding(self, finding: FindingRecord) -> None:
        key, folder, status, title, targets, *rest = astuple(finding)
        with self._database:
            self._database.execute(
                "REPLACE INTO findings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                _storable(key, folder, status, title, json.dumps(targets), *rest),
            )

    def findings(self) -> dict[str, FindingRecord]:
        rows = self._database.execute("SELECT * FROM findings ORDER BY place, key")
        return {
            record.key: replace(record, targets=tuple(json.loads(row[4])), flaky=bool(row[7]))
            for row in rows
            for record in [FindingRecord(*row)]
        }

    def finding_folder(self, finding: FindingRecord) -> Path:
        # A store may come from elsewhere, so its names must not lead out of the folder.
        return self.folder / "findings" / (Path(finding.folder).name.lstrip(".") or "unnamed")

    def _case(self, row: tuple[Any, ...]) -> CaseRecord:
        name, place, seed, reached, *rest = row
        rules, features = json.loads(zlib.decompress(reached))
        found = self._database.execute(
            "SELECT target, status, summary, finding FROM results WHERE case_name = ? "
            "ORDER BY rowid",
            (name,),
        )
        results = tuple(TargetResult(*result) for result in found)
        return CaseRecord(name, place, seed, results, frozenset(rules), frozenset(features), *rest)


@contextmanager
def open_store(folder: Path, *, create: bool = False) -> Iterator[Store]:
    """The store in a campaign's folder, which no other process can open meanwhile."""
    path = folder / FILE
    if create:
        for name in () if path.exists() else _OUTPUTS:
            if (folder / name).exists():
                raise StoreError(f"a campaign would overwrite {folder / name}; use another --out")
        folder.mkdir(parents=True, exist_ok=True)
    elif not path.is_file():
        raise StoreError(
            f"{folder} holds no campaign; name the --out folder of `fuzz` or `nightly`"
        )
    with ExitStack() as stack:
        # Unlike flock, this lock does not pass to forked workers, which may outlive a killed run.
        lock = stack.enter_context((folder / ".lock").open("a"))
        try:
            fcntl.lockf(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise StoreError(f"another run is using {folder}; wait, or use another --out") from None
        database = stack.enter_context(closing(sqlite3.connect(path)))
        try:
            _prepare(database, path)
            store = Store(folder, database)
            if not create and store.fact("identity") is None:
                raise StoreError(f"the campaign in {folder} was stopped before it began")
            yield store
        except sqlite3.OperationalError:
            raise
        except (sqlite3.DatabaseError, zlib.error) as error:
            raise StoreError(f"{path} is damaged, or is not a store ({error})") from None


def _prepare(database: sqlite3.Connection, path: Path) -> None:
    (application,) = database.execute("PRAGMA application_id").fetchone()
    (version,) = database.execute("PRAGMA user_version").fetchone()
    empty = database.execute("SELECT 1 FROM sqlite_master").fetchone() is None
    if not empty and application != _APPLICATION:
        raise StoreError(f"{path} is a database of some other program")
    if version > VERSION:
        raise StoreError(
            f"{path} has format version {version}, and this p4conform reads up to {VERSION}; "
            "upgrade p4conform"
        )
    database.execute("PRAGMA journal_mode = WAL")
    database.execute("PRAGMA synchronous = NORMAL")
    if empty:
        database.executescript(_SCHEMA)


def _storable(*values: object) -> tuple[object, ...]:
    """File names and compiler output may hold bytes that are not UTF-8, which SQLite refuses."""
    return tuple(
        value.encode(errors="backslashreplace").decode() if isinstance(value, str) else value
        for value in values
    )
