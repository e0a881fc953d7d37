"""The sizes with the least error that the Tofino model can place.

The thesis ranks every combination of sizes, which are 261 million for four Bloom filters. Here
only those are ranked that no other beats in both error and room, and bisection finds the last
that fits. Then each dictionary in turn tries, for each number of rows, the smallest size that
would do better. For one dictionary that gives the best size, as less memory never fits worse.
"""

from dataclasses import dataclass
from itertools import groupby

import p4stf
from p4conform.case import Case
from p4conform.nap.p4 import Architecture, Design, write_p4
from p4conform.nap.structures import Layout, Structure, layouts_of
from p4conform.nap.tree import Dictionary, Program, refusal
from p4conform.targets.tofino import limits
from p4conform.targets.tofino.compiler.pipeline import compile_program
from p4conform.targets.tofino.image import PipelineImage
from p4conform.targets.tofino.limits import DoesNotFitError
from p4interp.diagnostics import ProgramError

_MOST_PLACEMENTS = 14
"""For a program with several dictionaries."""
_WORTHWHILE = 0.999

_Sizes = tuple[Layout, ...]


@dataclass(frozen=True, slots=True)
class Sized:
    design: Design
    image: PipelineImage


def choose_sizes(program: Program, keys: int, rate: float) -> Sized:
    """For so many keys in a window, and at least `rate` packets a second. Raises `ProgramError`."""
    return _Search(program, keys, rate).run()


class _Search:
    def __init__(self, program: Program, keys: int, rate: float) -> None:
        self.program, self.keys = program, keys
        self.options = [_options(each, rate) for each in program.dictionaries]
        self.tried: dict[_Sizes, PipelineImage | DoesNotFitError] = {}

    def error(self, sizes: _Sizes) -> float:
        return sum(each.error(self.keys) for each in sizes)

    def run(self) -> Sized:
        ranked = self.frontier()
        fits, fails = -1, len(ranked)
        while fails - fits > 1:
            middle = (fits + fails) // 2
            fits, fails = (middle, fails) if self.places(ranked[middle]) else (fits, middle)
        best = ranked[fits] if fits >= 0 else tuple(min(o, key=_room) for o in self.options)
        if not self.places(best):
            raise self.refusal(best)
        for index in sorted(range(len(best)), key=lambda n: -best[n].error(self.keys)):
            best = self.improved(best, index)
        image = self.tried[best]
        assert isinstance(image, PipelineImage)
        return Sized(Design(self.program, best), image)

    def frontier(self) -> list[_Sizes]:
        """From the least room to the least error."""
        front: list[tuple[float, float, _Sizes]] = [(0, 0, ())]
        for options in self.options:
            own = [
                (each.stages(), each.error(self.keys), each) for each in sorted(options, key=_room)
            ]
            joined = [
                (room + more, error + worse, (*sizes, each))
                for room, error, sizes in front
                for more, worse, each in own
                if room + more <= limits.STAGES
            ]
            front = []
            for entry in sorted(joined, key=lambda entry: entry[:2]):
                if not front or entry[1] < front[-1][1] * _WORTHWHILE:
                    front.append(entry)
        return [sizes for _, _, sizes in front]

    def improved(self, best: _Sizes, index: int) -> _Sizes:
        for _, alike in groupby(self.options[index], lambda each: (each.rows, each.fingerprint)):
            for layout in alike:
                sizes = (*best[:index], layout, *best[index + 1 :])
                if self.error(sizes) >= self.error(best) * _WORTHWHILE:
                    continue
                spent = len(best) > 1 and len(self.tried) >= _MOST_PLACEMENTS
                if (
                    spent
                    or sum(map(Layout.stages, sizes)) > limits.STAGES
                    or not self.places(sizes)
                ):
                    break
                best = sizes
        return best

    def places(self, sizes: _Sizes) -> bool:
        """Both as it is written, and with the probe header of `--check`."""
        if sizes not in self.tried:
            source = write_p4(Design(self.program, sizes, Architecture.TNA))
            try:
                for prefix in ("#define NAP_PROBE\n", ""):
                    case = Case("nap", prefix + source, p4stf.Script())
                    (self.tried[sizes],) = compile_program(case.instantiated())
            except DoesNotFitError as error:
                self.tried[sizes] = error
            except ProgramError as error:
                raise AssertionError(f"the P4 that was written is wrong: {error}") from error
        return isinstance(self.tried[sizes], PipelineImage)

    def refusal(self, smallest: _Sizes) -> Exception:
        error = self.tried[smallest]
        assert isinstance(error, DoesNotFitError)
        message = f"the Tofino model cannot place this even at the smallest sizes: {error.limit}"
        if any(each.structure is Structure.EXACT for each in smallest):
            message += "; an exact dictionary may need a shorter key, or over, under or approx"
        return refusal("placement", self.program.position, message)


def _room(layout: Layout) -> tuple[float, int]:
    return layout.stages(), layout.rows * layout.slots * sum(layout.cells())


def _options(dictionary: Dictionary, rate: float) -> list[Layout]:
    if options := list(layouts_of(dictionary, rate)):
        return options
    if Structure.of(dictionary) is Structure.EXACT:
        cause = (
            f"an exact table has a slot for each of the 2^{dictionary.key_width} keys, which is "
            "more than the pipeline holds; shorten the key, or choose over, under or approx"
        )
    else:
        cause = "its panes need more registers than the pipeline has; shorten the key, or widen"
        cause += " the gap between the window's bounds"
    raise refusal("placement", dictionary.position, f"{dictionary.name} does not fit: {cause}")
