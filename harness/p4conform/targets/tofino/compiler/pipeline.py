"""The passes in order: from an instantiated program to an image for each of its pipelines."""

from dataclasses import dataclass

from p4conform.targets.tofino import flat, limits
from p4conform.targets.tofino.compiler import liveness
from p4conform.targets.tofino.compiler.binding import Binding, rewritten
from p4conform.targets.tofino.compiler.containers import (
    Allocation,
    Pool,
    Slot,
    slot_finder,
    slots_of,
)
from p4conform.targets.tofino.compiler.controls import compile_control
from p4conform.targets.tofino.compiler.nodes import Node
from p4conform.targets.tofino.compiler.parsers import Parser
from p4conform.targets.tofino.compiler.placement import place
from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.image import Architecture, ParserState, PipelineImage, ThreadImage
from p4conform.targets.tofino.limits import DoesNotFitError, not_modelled
from p4conform.targets.tofino.lower import tna, v1model
from p4conform.targets.tofino.lower.lowering import Lowering
from p4conform.targets.tofino.terms import EMPTY, FALSE, Const, Kind, Masks, Var, is_op, pieces
from p4conform.targets.tofino.traversal import masks, overlap, substitute, subterms, union
from p4interp.instantiation import Instantiated


def compile_program(
    program: Instantiated, faults: frozenset[Fault] = frozenset()
) -> tuple[PipelineImage, ...]:
    """Raises `DoesNotFitError`."""
    main = program.main
    if main.type.name == "V1Switch":
        rewrite = v1model.Rewrite(program, faults)
        egress = _Thread.of(rewrite.egress, _written(rewrite.ingress, rewrite.egress), faults)
        rewrite.bridge(union([egress.at_end, *(node.reads() for node in egress.nodes)]))
        ingress = _Thread.of(rewrite.ingress, _written(rewrite.ingress), faults)
        codes = {name: number for number, name in enumerate(program.program.errors)}
        back_end = _BackEnd(program, rewrite.lowering, Architecture.V1MODEL, codes)
        return (back_end.image(main.name, ingress, egress),)
    is_native = (
        "pipe0" in main.arguments and "ingress_intrinsic_metadata_t" in program.program.types
    )
    if main.type.name not in ("Switch", "MultiParserSwitch") or not is_native:
        raise not_modelled(f"the architecture of {main.type.name}", main.position)
    images = {}
    for pipeline in dict.fromkeys(pipelines := tna.pipelines(program)):
        lowering, *threads = tna.lower_pipeline(program, pipeline, faults)
        ingress, egress = (_Thread.of(each, _written(each), faults) for each in threads)
        back_end = _BackEnd(program, lowering, Architecture.TNA, tna.PARSER_ERRORS)
        images[pipeline] = back_end.image(pipeline.name, ingress, egress)
    return tuple(images[pipeline] for pipeline in pipelines)


def _written(*threads: flat.Thread) -> set[Var]:
    written: set[Var] = set()
    for each in threads:
        written |= flat.writes(
            each.parser + each.after_parser + each.control + each.deparser
        ).keys()
        written |= masks([*each.inputs.values(), each.error or EMPTY]).keys()
    return written


@dataclass(slots=True)
class _Thread:
    source: flat.Thread
    nodes: list[Node]
    at_end: Masks
    """What the deparser and the traffic manager use."""

    @staticmethod
    def of(source: flat.Thread, written: set[Var], faults: frozenset[Fault]) -> "_Thread":
        """Headers that are never valid and intrinsic fields that are never set cost nothing."""
        idle = {v: FALSE for v in flat.reads(source.deparser) if v.kind is Kind.VALIDITY}
        idle |= {var: Const(0, var.width) for var in masks(source.outputs.values())}
        zeros = {var: zero for var, zero in idle.items() if var not in written}
        source.deparser = rewritten(source.deparser, zeros, lambda move: iter((move,)))
        source.outputs = {name: substitute(term, zeros) for name, term in source.outputs.items()}
        read = union([flat.reads(source.deparser), masks(source.outputs.values())])
        nodes = compile_control(source.control, read, faults)
        return _Thread(source, nodes, union([read, flat.writes(source.deparser)]))

    def slots(self, headers: list[flat.Header]) -> list[Slot]:
        in_stages = union(each for node in self.nodes for each in (node.reads(), node.writes()))
        used = [h for h in headers if any(v in in_stages or v in self.at_end for v in h.fields)]
        return [slot for header in used for slot in slots_of(header, in_stages)]


@dataclass(slots=True)
class _BackEnd:
    program: Instantiated
    lowering: Lowering
    architecture: Architecture
    error_codes: dict[str, int]

    def image(self, name: str, *threads: _Thread) -> PipelineImage:
        faults = self.lowering.faults
        parsers = [Parser(thread.source.parser, faults) for thread in threads]
        slots = [thread.slots(self.lowering.storage.headers) for thread in threads]
        usage = place([thread.nodes for thread in threads], list(map(slot_finder, slots)), faults)

        def allocated(crowded: bool) -> list[Allocation]:
            pool = Pool()
            parts = zip(threads, parsers, slots, strict=True)
            return [self._allocate(pool, *each, crowded) for each in parts]

        try:
            allocations = allocated(crowded=False)
        except DoesNotFitError:
            allocations = allocated(crowded=True)
        ingress, egress = map(self._thread_image, threads, parsers, allocations)
        self.lowering.add_idle_units(self.program.instances)
        names = tuple(table.name for table in self.program.tables)
        tables, units = tuple(self.lowering.tables.values()), tuple(self.lowering.units.values())
        return PipelineImage(
            name, self.architecture, ingress, egress, tables, units, names, tuple(usage)
        )

    def _allocate(
        self, pool: Pool, thread: _Thread, parser: Parser, slots: list[Slot], crowded: bool
    ) -> Allocation:
        source, nodes, faults = thread.source, thread.nodes, self.lowering.faults
        pragmas = liveness.Pragmas(self.program.program.annotations, source.name)
        parsed = {*parser.writers(), *flat.writes(source.after_parser)}
        parsed |= masks([*source.inputs.values(), source.error or EMPTY]).keys()
        lives = liveness.lives_of(nodes, parsed, thread.at_end, pragmas, faults, crowded=crowded)
        later = flat.writes(source.after_parser + source.deparser)
        allocation = Allocation(pool, source.name, lives)
        allocation.add_headers(
            slots, liveness.header_exclusion(parser, nodes, later, pragmas, faults)
        )
        allocation.add_others()
        return allocation

    def _thread_image(self, thread: _Thread, parser: Parser, allocation: Allocation) -> ThreadImage:
        source = thread.source
        binding = Binding(allocation.homes(), self.lowering.faults)
        read = set(flat.reads(source.parser + source.after_parser + source.deparser))
        states = tuple(
            ParserState(
                each.name,
                binding.steps(each.steps, read),
                binding.term(each.key),
                each.rows,
                binding.steps(each.unwind, read),
            )
            for each in parser.states
        )
        deparser = binding.steps(source.deparser, read)
        _check_deparser(deparser)
        error = source.error or EMPTY
        return ThreadImage(
            source.name,
            {name: binding.term(field) for name, field in source.inputs.items()},
            states,
            parser.rows,
            binding.term(error),
            self.error_codes,
            overlap(masks((error,)), flat.reads(source.control)),
            binding.steps(source.after_parser, read),
            tuple(
                tuple(binding.table(node) for node in thread.nodes if node.stage == stage)
                for stage in range(limits.STAGES)
            ),
            deparser,
            {name: binding.term(term) for name, term in source.outputs.items()},
            tuple(allocation.tenancies),
        )


def _check_deparser(steps: flat.Block) -> None:
    """The bridge header of v1model hangs on no validity bit, and is not counted."""
    entries = 0
    conditions, checksums = set(), set()
    for step in flat.walk(steps):
        if isinstance(step, flat.If):
            emitted = [each for each in step.then if isinstance(each, flat.Emit)]
            entries += sum(1 for e in emitted for _, piece in pieces(e.data) if piece.width)
            conditions.add(step.condition if emitted else FALSE)
        elif isinstance(step, flat.Assign):
            checksums |= {t for _, v in step.moves for t in subterms(v) if is_op(t, "checksum")}
        elif (
            isinstance(step, flat.Send) and step.data.width > 8 * limits.MESSAGE_BYTES[step.extern]
        ):
            most = limits.MESSAGE_BYTES[step.extern]
            raise DoesNotFitError(f"a {step.extern} carries at most {most} bytes", step.position)
        for used, most, what in (
            (len(conditions - {FALSE}), limits.VALIDITY_BITS, "validity bits"),
            (entries, limits.DEPARSER_ENTRIES, "field entries"),
            (len(checksums), limits.DEPARSER_CHECKSUMS, "checksum units"),
        ):
            if used > most:
                raise DoesNotFitError(f"a deparser has {most} {what}", step.position)
