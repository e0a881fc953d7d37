"""The SQLite store of a campaign. A case is written once, whole, when it is finished."""

from __future__ import annotations

import fcntl
import json
import os
import shutil
import sqlite3
import tempfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, astuple, replace
from pathlib import Path
from typing import Any

from p4conform.campaign.records import STATUSES, CaseRecord, FindingRecord, Share, TargetResult
from p4conform.campaign.shards import Shard
from p4conform.files import inside

VERSION = 2
FILE = "campaign.sqlite"
_JOURNALS = (f"{FILE}-wal", f"{FILE}-journal")
"""A run that was killed leaves its last cases in one of these."""
_OWN = (FILE, *_JOURNALS, "findings")
_OUTPUTS = ("index.html", "summary.md", "junit.xml", "coverage.jsonl")
_APPLICATION = int.from_bytes(b"p4cf")
_IDENTITY = {"targets", "undefined", "generation", "corpora", "shard", "versions"}
_MACHINE_ERRORS = (
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_READONLY,
    sqlite3.SQLITE_CANTOPEN,
)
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
    summary TEXT NOT NULL, finding TEXT REFERENCES findings, mark TEXT NOT NULL DEFAULT '',
    PRIMARY KEY (case_name, target));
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
        value = json.loads(row[0]) if row else None
        return default if value is None else value

    def set_facts(self, **facts: object) -> None:
        rows = [(name, json.dumps(value, sort_keys=True)) for name, value in facts.items()]
        with self._database:
            self._database.executemany("REPLACE INTO facts VALUES (?, ?)", rows)

    def shares(self) -> list[Share]:
        return [Share(**each) for each in self.fact("shares", [])]

    def set_shares(self, *shares: Share) -> None:
        self.set_facts(shares=list(map(asdict, shares)))

    def stop_shares(self, why: str) -> None:
        self.set_shares(*(replace(share, stopped=why) for share in self.shares()))

    def put_case(self, case: CaseRecord) -> None:
        reached = zlib.compress(json.dumps([sorted(case.rules), sorted(case.features)]).encode())
        row = case.name, case.place, case.seed, reached, case.known_bits, case.total_bits
        with self._database:
            self._database.execute("DELETE FROM results WHERE case_name = ?", _storable(case.name))
            self._database.execute(
                "REPLACE INTO cases VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                _storable(*row, case.seconds, case.internal_error),
            )
            self._database.executemany(
                "INSERT INTO results VALUES (?, ?, ?, ?, ?, ?)",
                (_storable(case.name, *astuple(result)) for result in case.results),
            )

    def drop_cases(self, names: Iterable[str]) -> None:
        rows = list(map(_storable, names))
        with self._database:
            self._database.executemany("DELETE FROM results WHERE case_name = ?", rows)
            self._database.executemany("DELETE FROM cases WHERE name = ?", rows)

    def drop_findings(self, keys: Iterable[str]) -> None:
        """Their hits stay, in no finding."""
        rows = list(map(_storable, keys))
        with self._database:
            self._database.executemany("UPDATE results SET finding = NULL WHERE finding = ?", rows)
            self._database.executemany("DELETE FROM findings WHERE key = ?", rows)

    def unplace_hits(self, but_not: range) -> None:
        """Take the hits out of their findings, except those of the cases in these places."""
        with self._database:
            self._database.execute(
                "UPDATE results SET finding = NULL WHERE case_name IN "
                "(SELECT name FROM cases WHERE place < ? OR place >= ?)",
                (but_not.start, but_not.stop),
            )

    def hit_counts(self) -> dict[str, int]:
        """For each finding that has any, how many cases hit it."""
        query = "SELECT finding, count(DISTINCT case_name) FROM results WHERE finding NOT NULL"
        return dict(self._database.execute(f"{query} GROUP BY finding"))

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
            "SELECT target, status, summary, finding, mark FROM results WHERE case_name = ? "
            "ORDER BY rowid",
            (name,),
        )
        results = tuple(TargetResult(*result) for result in found)
        return CaseRecord(name, place, seed, results, frozenset(rules), frozenset(features), *rest)


@contextmanager
def open_store(folder: Path) -> Iterator[Store]:
    """The store in a campaign's folder, new if need be. No other process can open it meanwhile."""
    refuse_links(folder, *_OWN)
    for name in () if (folder / FILE).exists() else _OUTPUTS:
        if os.path.lexists(folder / name):
            raise StoreError(f"a campaign would overwrite {folder / name}; use another --out")
    folder.mkdir(parents=True, exist_ok=True)
    with _connected(folder, folder / FILE) as store:
        yield store


@contextmanager
def read_store(folder: Path) -> Iterator[Store]:
    """A private copy of a campaign's store, so that nothing is written in its folder."""
    refuse_links(folder, *_OWN)
    if not (folder / FILE).is_file():
        raise StoreError(
            f"{folder} holds no campaign; name the --out folder of `fuzz` or `nightly`"
        )
    with tempfile.TemporaryDirectory(prefix="p4conform-store-") as scratch:
        with (folder / FILE).open("rb") as file, Path(scratch, FILE).open("wb") as copy:
            try:
                fcntl.lockf(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                raise _in_use(folder) from None
            shutil.copyfileobj(file, copy)
            for name in filter(lambda name: (folder / name).is_file(), _JOURNALS):
                shutil.copyfile(folder / name, Path(scratch, name))
        with _connected(folder, Path(scratch, FILE)) as store:
            if store.fact("identity") is None:
                raise StoreError(f"the campaign in {folder} was stopped before it began")
            yield store


def missing_folder(folder: Path) -> str:
    return (
        f"the folder of a finding, {folder}, is missing. Copy or download it again, or resume "
        "its campaign, which writes it anew"
    )


def refuse_links(folder: Path, *names: str) -> None:
    """A folder may come from elsewhere. What is read or written through it must lie in it."""
    for name in names:
        for path in inside(folder, folder / name).rglob("*"):
            if path.is_symlink():
                inside(folder, path)


def _in_use(folder: Path) -> StoreError:
    return StoreError(f"another run is using {folder}; wait, or use another --out")


@contextmanager
def _connected(folder: Path, file: Path) -> Iterator[Store]:
    with closing(sqlite3.connect(file, timeout=0)) as database:
        store = Store(folder, database)
        try:
            _prepare(database, store)
        except (
            sqlite3.Error,
            zlib.error,
            ValueError,
            LookupError,
            TypeError,
            AttributeError,
        ) as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            if code == sqlite3.SQLITE_BUSY:
                raise _in_use(folder) from None
            if code in _MACHINE_ERRORS:
                raise
            raise StoreError(
                f"{folder / FILE} is damaged, or is not a store ({error}). Copy or download it "
                "again, or run the campaign into another --out"
            ) from None
        yield store


def _prepare(database: sqlite3.Connection, store: Store) -> None:
    # With the lock taken first, WAL needs no shared memory, which network file systems lack.
    # Nor does this lock pass to forked workers, which may outlive a killed run.
    database.execute("PRAGMA locking_mode = EXCLUSIVE")
    database.executescript("BEGIN EXCLUSIVE; COMMIT")
    (application,) = database.execute("PRAGMA application_id").fetchone()
    (version,) = database.execute("PRAGMA user_version").fetchone()
    empty = database.execute("SELECT 1 FROM sqlite_master").fetchone() is None
    if not empty and application != _APPLICATION:
        raise StoreError(f"{store.folder / FILE} is a database of some other program")
    if version > VERSION:
        raise StoreError(
            f"{store.folder / FILE} has format version {version}, and this p4conform reads up to "
            f"{VERSION}; upgrade p4conform"
        )
    database.execute("PRAGMA journal_mode = WAL")
    database.execute("PRAGMA synchronous = NORMAL")
    if empty:
        database.executescript(_SCHEMA)
    elif version == 1:
        _upgrade_from_1(database, store)
    _check(database, store)


def _upgrade_from_1(database: sqlite3.Connection, store: Store) -> None:
    """Version 1 kept no plan, so its plan is taken to be what it ran."""
    if identity := store.fact("identity"):
        places = database.execute("SELECT name, place FROM cases ORDER BY place").fetchall()
        end = max([0, *(place + 1 for _, place in places)])
        share = Share(identity["shard"], [name for name, place in places if place < 0], end)
        is_finished = store.fact("complete") and not store.fact("gaps")
        store.set_shares(replace(share, stopped="") if is_finished else share)
        store.set_facts(inherited=end, merged=bool(store.fact("merged")))
    database.executescript(
        "BEGIN; ALTER TABLE results ADD COLUMN mark TEXT NOT NULL DEFAULT '';"
        "DELETE FROM facts WHERE name IN ('complete', 'gaps', 'locations');"
        "PRAGMA user_version = 2; COMMIT"
    )


def _check(database: sqlite3.Connection, store: Store) -> None:
    """Read everything once, so that damage shows here and not in the midst of some report."""
    (health,) = database.execute("PRAGMA quick_check(1)").fetchone()
    if health != "ok":
        raise ValueError(health.splitlines()[-1])
    facts = {name: json.loads(text) for name, text in database.execute("SELECT * FROM facts")}
    if "identity" in facts and not facts["identity"].keys() >= _IDENTITY:
        raise ValueError("its `identity` is not whole")
    for share in store.shares():
        Shard.parse(share.shard).places(share.end + facts["identity"]["generation"]["seed"])
    findings = store.findings()
    for status in (finding.status for finding in findings.values()):
        STATUSES.index(status)
    for case in store.cases():
        STATUSES.index(case.gravest.status)
        if any(one.finding and one.finding not in findings for one in case.results):
            raise ValueError(f"a finding of {case.name} is missing")


def _storable(*values: object) -> tuple[object, ...]:
    """File names and compiler output may hold bytes that are not UTF-8, which SQLite refuses."""
    return tuple(
        value.encode(errors="backslashreplace").decode() if isinstance(value, str) else value
        for value in values
    )
