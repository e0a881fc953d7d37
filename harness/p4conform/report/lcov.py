"""What packets reached of each program: as totals, and as an LCOV trace file."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from os.path import abspath

from p4conform.phrases import aligned
from p4interp.semantics.observers import Part, PartKind

_HEADINGS = {
    PartKind.STATEMENT: "statements",
    PartKind.BRANCH: "branches",
    PartKind.TRANSITION: "transitions",
    PartKind.TABLE_ACTION: "table actions",
    PartKind.ENTRY: "entries",
}


def totals(parts: Mapping[Part, int]) -> dict[str, tuple[int, int]]:
    """How many are reached, of how many. A line is reached when all the parts on it are."""
    lines: dict[tuple[str, int], bool] = {}
    for part, hits in parts.items():
        if part.kind is not PartKind.ENTRY:
            lines[part.position[:2]] = lines.get(part.position[:2], True) and hits > 0
    reached = {"parts": [hits > 0 for hits in parts.values()], "lines": list(lines.values())}
    for kind, heading in _HEADINGS.items():
        reached[heading] = [hits > 0 for part, hits in parts.items() if part.kind is kind]
    return {heading: (sum(each), len(each)) for heading, each in reached.items()}


def missed_parts(parts: Mapping[Part, int]) -> list[Part]:
    return [part for part in _in_order(parts) if not parts[part]]


def descriptions(parts: Iterable[Part]) -> dict[Part, str]:
    """Those that would read the same, as in one use of a macro, are counted in their order."""
    alike: dict[tuple[str, str], list[Part]] = defaultdict(list)
    for part in sorted(parts, key=lambda each: each.position.repeat):
        alike[str(part.position), f"{part.kind.value} {part.label}".rstrip()].append(part)
    return {
        part: text + f" ({number} of {len(same)} here)" * (len(same) > 1)
        for (_, text), same in alike.items()
        for number, part in enumerate(same, 1)
    }


def render_programs(programs: Mapping[str, Mapping[Part, int]], missed: bool) -> str:
    """A table of the parts reached, and if asked a line for each that was missed."""
    rows = [["program", *totals({})]]
    for name, parts in programs.items():
        rows.append([name, *(f"{some}/{every}" for some, every in totals(parts).values())])
    lines = aligned(rows)
    for parts in programs.values() if missed else ():
        described = descriptions(parts)
        lines += (f"{part.position}: missed {described[part]}" for part in missed_parts(parts))
    return "\n".join(lines)


def render_lcov(programs: Iterable[Mapping[Part, int]]) -> str:
    """Statements are lines. The other parts are LCOV's branches."""
    files: defaultdict[str, Counter[Part]] = defaultdict(Counter)
    for parts in programs:
        for part, hits in parts.items():
            # Programs may include one file by different paths.
            position = part.position._replace(file=abspath(part.position.file))
            files[position.file][part._replace(position=position)] += hits
    return "".join(f"{line}\n" for name in sorted(files) for line in _record(name, files[name]))


def _in_order(parts: Iterable[Part]) -> list[Part]:
    return sorted(parts, key=lambda part: (part.position, part.kind.value, part.label))


def _record(file: str, parts: Mapping[Part, int]) -> Iterator[str]:
    lines: dict[int, int] = {}
    branches: defaultdict[int, list[int]] = defaultdict(list)
    for part in _in_order(parts):
        hits = parts[part]
        lines[part.position.line] = max(lines.get(part.position.line, 0), hits)
        if part.kind is not PartKind.STATEMENT:
            branches[part.position.line].append(hits)
    # lcov 2.2 refuses a line that ran while none of its branches did, as when it has a statement
    # and one case of a `select`. Going past them all is then a branch of its own.
    for line, counts in branches.items():
        if lines[line] and not any(counts):
            counts.append(lines[line])
    yield "TN:"
    yield f"SF:{' '.join(file.splitlines())}"
    for line, counts in branches.items():
        for number, hits in enumerate(counts):
            yield f"BRDA:{line},0,{number},{hits if lines[line] else '-'}"
    yield f"BRF:{sum(map(len, branches.values()))}"
    yield f"BRH:{sum(hits > 0 for counts in branches.values() for hits in counts)}"
    yield from (f"DA:{line},{hits}" for line, hits in lines.items())
    yield f"LF:{len(lines)}"
    yield f"LH:{sum(map(bool, lines.values()))}"
    yield "end_of_record"
