"""What packets reached of each program: as totals, and as an LCOV trace file."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from os.path import abspath

from p4conform.report.summary import aligned
from p4interp.semantics.observers import Part, PartKind


def render_programs(programs: Mapping[str, Mapping[Part, int]], missed: bool) -> str:
    """A table of the parts reached, and if asked a line for each that was missed."""
    rows = [["program", "statements", "branches", "transitions", "table actions"]]
    for name, parts in programs.items():
        hits = [[n for part, n in parts.items() if part.kind is kind] for kind in PartKind]
        rows.append([name, *(f"{sum(map(bool, each))}/{len(each)}" for each in hits)])
    lines = aligned(rows)
    for parts in programs.values() if missed else ():
        unreached = (part for part in _in_order(parts) if not parts[part])
        lines += (f"{p.position}: missed {p.kind.value} {p.label}".rstrip() for p in unreached)
    return "\n".join(lines)


def render_lcov(programs: Iterable[Mapping[Part, int]]) -> str:
    """Statements are lines. Branches, transitions and table actions are LCOV's branches."""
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
