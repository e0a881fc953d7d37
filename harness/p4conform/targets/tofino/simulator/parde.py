"""The parser and the deparser: between the bytes of a packet and the containers."""

from dataclasses import dataclass, field

from p4conform.targets.tofino import flat, image
from p4conform.targets.tofino.image import ThreadImage
from p4conform.targets.tofino.terms import Ref, Term, Var, evaluate, ones, pieces
from p4conform.targets.tofino.units import ones_complement_sum

MOST_PARSER_STEPS = 4096

Values = dict[Var, int]
"""The containers, and whatever else a pass has set. All start at zero."""


def write(values: Values, target: Ref, value: int) -> None:
    var, mask = target.var, (1 << target.width) - 1 << target.low
    values[var] = values.get(var, 0) & ~mask | value << target.low & mask


def scatter(values: Values, targets: Term, value: int) -> None:
    for offset, target in pieces(targets):
        if isinstance(target, Ref):
            write(values, target, value >> offset)


class _ParsingEndedError(Exception):
    def __init__(self, error: str) -> None:
        self.error = error


@dataclass(slots=True)
class Message:
    """What a Mirror, Resubmit or Digest was given."""

    extern: str
    selector: int | None
    session: int
    data: bytes


@dataclass(slots=True)
class Pass:
    """One packet in one thread."""

    thread: ThreadImage
    packet: bytes
    values: Values = field(default_factory=dict)
    messages: list[Message] = field(default_factory=list)
    _cursor: int = 0
    _deposits: dict[Term, int] = field(default_factory=dict)
    _emitted: int = 0
    _emitted_bits: int = 0

    def parse(self) -> str:
        """Returns the error that ended parsing, if any."""
        state, error = self.thread.parser[0], ""
        try:
            for _ in range(MOST_PARSER_STEPS):
                self._steps(state.steps)
                key = evaluate(state.key, self.values)
                following = next((r.next for r in state.rows if key & r.mask == r.value), None)
                if following == image.ACCEPT:
                    break
                if following is None or following == image.REJECT:
                    raise _ParsingEndedError("NoMatch" if following is None else "")
                state = self.thread.parser[following]
            else:
                raise _ParsingEndedError("ParserTimeout")
        except _ParsingEndedError as ended:
            error = ended.error if ended.error in self.thread.error_codes else ""
            self._steps(state.unwind)
        if error:
            scatter(self.values, self.thread.error, self.thread.error_codes[error])
        self._steps(self.thread.after_parser)
        return error

    def deparse(self) -> bytes:
        self._steps(self.thread.deparser)
        padding = -self._emitted_bits % 8
        headers = (self._emitted << padding).to_bytes((self._emitted_bits + padding) // 8)
        return headers + self.packet[self._cursor // 8 :]

    def output(self, name: str) -> int:
        term = self.thread.outputs.get(name)
        return evaluate(term, self.values) if term else 0

    def _next_bits(self, length: int) -> int:
        end = self._cursor + length
        if end > 8 * len(self.packet):
            raise _ParsingEndedError("PacketTooShort")
        covering = int.from_bytes(self.packet[self._cursor // 8 : (end + 7) // 8])
        return covering >> -end % 8 & ones(length)

    def _steps(self, steps: flat.Block) -> None:
        values = self.values
        for step in steps:
            match step:
                case flat.Assign():
                    for target, value in [(f, evaluate(v, values)) for f, v in step.moves]:
                        write(values, target, value)
                case flat.If():
                    self._steps(step.then if evaluate(step.condition, values) else step.otherwise)
                case flat.Peek():
                    length = evaluate(step.length, values)
                    values[step.window] = self._next_bits(length) << step.window.width >> length
                case flat.Shift():
                    self._shift(evaluate(step.length, values))
                case flat.Deposit():
                    self._deposit(step.residual, evaluate(step.total, values))
                case flat.Fail():
                    raise _ParsingEndedError(step.error)
                case flat.Emit():
                    width = step.data.width
                    used = min(evaluate(step.length, values), width) if step.length else width
                    data = evaluate(step.data, values) >> width - used
                    self._emitted = self._emitted << used | data
                    self._emitted_bits += used
                case flat.Send():
                    sent = evaluate(step.data, values).to_bytes(step.data.width // 8)
                    session = evaluate(step.session, values)
                    self.messages.append(Message(step.extern, step.selector, session, sent))

    def _shift(self, length: int) -> None:
        passed = self._next_bits(length)
        aligned = length + self._cursor % 16
        self._cursor += length
        for residual, total in self._deposits.items():
            self._deposit(residual, ones_complement_sum(total << aligned | passed, 16 + aligned))

    def _deposit(self, residual: Term, total: int) -> None:
        self._deposits[residual] = total
        scatter(self.values, residual, total ^ 0xFFFF)
