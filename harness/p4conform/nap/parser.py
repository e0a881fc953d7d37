"""NAP text to a checked program. Names are declared before they are used."""

from collections.abc import Callable, Iterable
from functools import partial, reduce
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple, TypeVar

from p4conform.nap import packet
from p4conform.nap import tree as n
from p4conform.nap.expressions import MOST_BITS, ExpressionParser, Record, binary, truth, widened
from p4conform.nap.folds import COUNTING, check_fold
from p4conform.nap.tree import refusal
from p4interp.check.environment import suggestion
from p4interp.diagnostics import Position
from p4interp.syntax.cursor import END
from p4interp.syntax.lexer import Token
from p4interp.syntax.preprocessor import preprocess

_T = TypeVar("_T")

MOST_DICTIONARIES = 16
MOST_TOKENS = 20_000
_NANOSECONDS = {"sec": 10**9, "msec": 10**6, "ms": 10**6, "usec": 10**3, "min": 60 * 10**9}
_SHORTEST, _LONGEST = 10**6, 12 * 3600 * 10**9
_MACHINES = {n.Class.EXIST: "Exist", n.Class.COUNT: "Count", n.Class.FOLD: "Fold"}
_CLASSES = tuple(each.value for each in n.Class)

_Fields = dict[str, int]


class _Function(NamedTuple):
    parameters: tuple[_Fields | None, ...]
    """None for the packet."""
    result: _Fields | None
    values: tuple[n.Expression, ...]


def parse(text: str, filename: str, defines: Iterable[str] = ()) -> n.Program:
    """Raises `ProgramError`, or `UnsupportedError` past a limit of the preprocessor."""
    tokens = preprocess(text, filename, defines=defines).tokens
    if len(tokens) > MOST_TOKENS:
        message = f"the program is past the limit of {MOST_TOKENS:,} tokens"
        raise refusal("size", tokens[MOST_TOKENS][1], message)
    return _Parser(tokens, Position(filename, 1, 1)).program()


class _Parser(ExpressionParser):
    def __init__(self, tokens: list[Token], start: Position) -> None:
        super().__init__(tokens, start)
        self.types: dict[str, _Fields] = {}
        self.functions: dict[str, _Function] = {}
        self.dictionaries: dict[str, n.Dictionary] = {}
        self.locals: dict[str, n.Variable] = {}

    def program(self) -> n.Program:
        handlers = []
        readers = {"type": self.record_type, "fun": self.function, "global": self.dictionary}
        while self.texts[self.at] != END:
            at = self.here
            keyword = self.one_of("const", *readers, "handle")
            if keyword == "handle":
                handlers.append((self.handler(), at))
            else:
                readers.get(keyword, self.named_constant)()
            self.accept(";")
        if len(handlers) != 1:
            at = handlers[1][1] if handlers else self.here
            raise refusal("handler", at, "a program has one handler: handle pkt_in(pkt_t p) {...}")
        body, at = handlers[0]
        return n.Program(
            _in_order(self.dictionaries.values(), body), (*self.locals.values(),), body, at
        )

    def new_name(self, taken: Iterable[str]) -> str:
        if self.texts[self.at] in taken:
            raise refusal("name", self.here, f"{self.texts[self.at]} is already declared")
        return self.name()

    def known(self, declared: dict[str, _T], what: str) -> _T:
        at, name = self.here, self.name()
        if name not in declared:
            advice = suggestion(name, list(declared))
            raise refusal("name", at, f"there is no {what} {name}{advice}")
        return declared[name]

    def fields(self, field: Callable[[], None]) -> None:
        """Read `{ field; field }`, with or without a last semicolon."""
        self.expect("{")
        field()
        while (self.accept(";") or self.accept(",")) and self.texts[self.at] != "}":
            field()
        self.expect("}")

    # Declarations

    def width(self) -> int:
        if self.one_of("int", "bool") == "bool":
            return 1
        if not self.accept("<"):
            return n.WORD
        at, width = self.here, self.constant(self.operand(), "a width")
        self.expect(">")
        if not 0 < width <= MOST_BITS:
            raise refusal("width", at, f"a number has from 1 to {MOST_BITS} bits")
        return width

    def named_constant(self) -> None:
        width, name = self.width(), self.new_name(self.scopes[-1])
        self.expect("=")
        value = widened(self.expression(), width, name)
        self.scopes[-1][name] = n.Number(self.constant(value, name))

    def record_type(self) -> None:
        name = self.new_name([*self.types, "pkt_t"])
        fields: _Fields = {}

        def field() -> None:
            width = self.width()
            fields[self.new_name(fields)] = width

        self.expect("=")
        self.fields(field)
        self.types[name] = fields

    def record(self, fields: _Fields) -> tuple[n.Expression, ...]:
        """The values of `{ name = value; ... }`, in the order of the type."""
        start = self.at
        values: dict[str, n.Expression] = {}

        def field() -> None:
            at, name = self.here, self.texts[self.at]
            width = self.known(fields, "field")
            if name in values:
                raise refusal("record", at, f"{name} is given twice")
            self.expect("=")
            values[name] = widened(self.expression(), width, name)

        self.fields(field)
        if missing := [name for name in fields if name not in values]:
            raise refusal("record", self.span(start), f"this gives no value for {missing[0]}")
        return tuple(values[name] for name in fields)

    def parameter(self) -> _Fields | None:
        fields = None if self.accept("pkt_t") else self.known(self.types, "type")
        record: Record = packet.FIELDS if fields is None else {v.name: v for v in _state(fields)}
        self.scopes[-1][self.new_name(self.scopes[-1])] = record
        return fields

    def function(self) -> None:
        is_number = self.texts[self.at] in ("int", "bool")
        result = self.width() if is_number else self.known(self.types, "type")
        name = self.new_name(self.functions)
        self.scopes.append({})
        self.expect("(")
        parameters = self.separated(self.parameter, ")")
        self.expect("{")
        if not self.accept("return"):
            raise refusal("fold", self.here, "the body of a function is one return statement")
        if isinstance(result, int):
            value = self.expression()
            widened(value, result, f"the result of {name}")
            self.functions[name] = _Function(parameters, None, (value,))
        else:
            self.functions[name] = _Function(parameters, result, self.returned(result))
        self.accept(";")
        self.expect("}")
        self.scopes.pop()

    def returned(self, fields: _Fields) -> tuple[n.Expression, ...]:
        """A record, or the state as it was given."""
        given = self.scopes[-1].get(self.texts[self.at])
        if isinstance(given, dict) and tuple(given.values()) == _state(fields):
            self.at += 1
            return _state(fields)
        return self.record(fields)

    def dictionary(self) -> None:
        class_ = n.Class(self.one_of(*_CLASSES))
        self.words(".", "t", "<")
        key = self.known(self.types, "type")
        self.expect(">")
        at, name = self.here, self.new_name(self.dictionaries)
        if len(self.dictionaries) == MOST_DICTIONARIES:
            raise refusal("size", at, f"a program has at most {MOST_DICTIONARIES} dictionaries")
        if sum(key.values()) > MOST_BITS:
            raise refusal("width", at, f"a key has at most {MOST_BITS} bits")
        self.words("=", class_.value, ".", "create", "(")
        direction = n.Direction(self.one_of(*(each.value for each in n.Direction)))
        self.expect(",")
        window = self.window()
        self.words(",", _MACHINES[class_], "(")
        fold = self.fold() if class_ is n.Class.FOLD else None
        self.words(")", ")")
        fold = COUNTING if class_ is n.Class.COUNT else fold
        self.dictionaries[name] = n.Dictionary(name, class_, key, direction, window, fold, at)

    def words(self, *texts: str) -> None:
        for text in texts:
            self.expect(text)

    def window(self) -> n.Window:
        start = self.at
        kind = n.WindowKind(self.one_of(*(each.value for each in n.WindowKind)))
        self.expect("(")
        low = high = self.duration()
        if kind is n.WindowKind.WITHIN:
            self.expect(",")
            high = self.duration()
        self.expect(")")
        if kind is n.WindowKind.WITHIN and low >= high:
            message = "no switch keeps an exact sliding window, so the second bound must be larger"
            raise refusal("window", self.span(start), message)
        if not _SHORTEST <= high <= _LONGEST:
            raise refusal("window", self.span(start), "a window is from 1 ms to 12 hours long")
        return n.Window(kind, low, high)

    def duration(self) -> int:
        """A bare number is of seconds."""
        if self.texts[self.at] not in _NANOSECONDS:
            return self.constant(self.expression(), "a duration") * _NANOSECONDS["sec"]
        unit = self.name()
        self.expect("(")
        length = self.constant(self.expression(), "a duration")
        self.expect(")")
        return length * _NANOSECONDS[unit]

    def fold(self) -> n.Fold:
        start = self.at
        init = self.known(self.functions, "function")
        self.expect(",")
        update = self.known(self.functions, "function")
        self.expect(",")
        read = self.known(self.functions, "function")
        state = init.result or {}
        for offset, holds, signature in (
            (0, state and init.parameters == (None,), "STATE init(pkt_t p)"),
            (2, _same(update[:2], ((None, state), state)), "STATE upd(pkt_t p, STATE s)"),
            (4, _same(read[:2], ((state,), None)), "int<N> read(STATE s)"),
        ):
            if not holds:
                message = f"{self.texts[start + offset]} must have the form {signature}"
                raise refusal("fold", self.positions[start + offset], message)
        (word,) = read.values
        if not isinstance(word, n.Variable):
            message = "the fold does not fit a stateful ALU: it can return one field of the state"
            raise refusal("fold", word.position, message)
        fold = n.Fold(_state(state), init.values, update.values, word)
        check_fold(fold, self.span(start))
        return fold

    # The handler

    def handler(self) -> n.Block:
        self.name()
        self.words("(", "pkt_t")
        self.scopes.append({self.name(): packet.FIELDS})
        self.expect(")")
        body = self.block()
        self.scopes.pop()
        return body

    def block(self) -> n.Block:
        self.descend()
        self.scopes.append({})
        body = sum(self.braced(self.statement), ())
        self.scopes.pop()
        self.depth -= 1
        return body

    def statement(self) -> n.Block:
        if self.accept("if"):
            return self.branch()
        if self.accept("match"):
            return self.match()
        if self.texts[self.at] in _CLASSES:
            made: n.Block = (self.call(None),)
        elif self.texts[self.at] in ("int", "bool"):
            width, name = self.width(), self.new_name(self.scopes[-1])
            unique = name
            while unique in self.locals:
                unique += "_"
            local = self.locals[unique] = n.Variable(n.Home.LOCAL, unique, width)
            made = (self.assignment(local),)
            if isinstance(made[0], n.Call) and made[0].dictionary.class_ is n.Class.FOLD:
                made = (n.Assign(local, n.Number(0, width)), *made)
            self.scopes[-1][name] = local
        else:
            made = (self.assignment(self.target()),)
        self.expect(";")
        return made

    def target(self) -> n.Variable:
        target = self.operand()
        if not isinstance(target, n.Variable):
            raise refusal("assignment", target.position, "only a variable or a field can be set")
        if target.home is n.Home.PACKET and target.name not in packet.WRITABLE:
            message = f"{target.name} cannot be set; a handler can set {', '.join(packet.WRITABLE)}"
            raise refusal("assignment", target.position, message)
        return target

    def assignment(self, target: n.Variable) -> n.Statement:
        self.expect("=")
        if self.texts[self.at] in _CLASSES:
            return self.call(target)
        return n.Assign(target, widened(self.expression(), target.width, target.name))

    def call(self, target: n.Variable | None) -> n.Call:
        start, class_ = self.at, self.name()
        self.expect(".")
        method, at = self.one_of("add", "query", "add_query"), self.span(start)
        self.expect("(")
        dictionary = self.known(self.dictionaries, "dictionary")
        if dictionary.class_.value != class_:
            article = "an" if dictionary.class_ is n.Class.EXIST else "a"
            raise refusal("call", at, f"{dictionary.name} is {article} {dictionary.class_.value}")
        if target and method == "add":
            raise refusal("call", at, "add has no result; add_query has")
        if target and target.width < dictionary.answer_width:
            message = f"the answer has {dictionary.answer_width} bits, but {target.name} has fewer"
            raise refusal("width", at, message)
        self.expect(",")
        key = n.Operation("++", self.record(dictionary.key), dictionary.key_width)
        self.expect(")")
        return n.Call(dictionary, method != "query", method != "add", key, target, position=at)

    def branch(self) -> n.Block:
        condition = truth(self.expression())
        self.accept("then")
        then = self.block()
        otherwise: n.Block = ()
        if self.accept("else"):
            self.descend()
            otherwise = self.branch() if self.accept("if") else self.block()
            self.depth -= 1
        return (n.If(condition, then, otherwise),)

    def match(self) -> n.Block:
        """The first arm that fits is taken, and it is no error if none does."""
        enclosed = self.texts[self.at] == "(" and self.texts[self.at : self._with()][-1] == ")"
        enclosed = enclosed and "," in self.texts[self.at : self._with()] and self.accept("(")
        subjects = self.separated(self.expression, ")" if enclosed else "with")
        if enclosed:
            self.expect("with")
        arms: list[tuple[n.Expression | None, n.Block]] = []
        depth = self.depth
        self.expect("|")
        while not arms or self.accept("|"):
            self.descend()
            at = self.here
            tests = [self.pattern(subject, index) for index, subject in enumerate(subjects)]
            self.words("-", ">")
            arms.append((_all([test for each in tests for test in each], at), self.block()))
        self.depth = depth
        rest: n.Block = ()
        for condition, body in reversed(arms):
            rest = (n.If(condition, body, rest),) if condition else body
        return rest

    def _with(self) -> int:
        return [*self.texts, "with"].index("with", self.at)

    def pattern(self, subject: n.Expression, index: int) -> list[n.Expression]:
        """The tests that a value, a range or `_` stands for."""
        if index:
            self.expect(",")
        if self.accept("_"):
            return []
        low = self.operand()
        self.constant(low, "a pattern")
        if not self.accept(".."):
            return [binary("==", subject, low, low.position)]
        high = self.operand()
        if self.constant(high, "a pattern") < self.constant(low, "a pattern"):
            raise refusal("pattern", low.position, "this range is empty")
        is_open = self.constant(high, "a pattern") >= (1 << (subject.width or n.WORD)) - 1
        bounds = [(">=", low)] + [("<=", high)] * (not is_open)
        return [binary(sign, subject, bound, bound.position) for sign, bound in bounds]


def _state(fields: _Fields) -> tuple[n.Variable, ...]:
    return tuple(n.Variable(n.Home.STATE, name, width) for name, width in fields.items())


def _same(signature: object, wanted: object) -> bool:
    """Unlike `==`, this minds the order of a record's fields."""
    return repr(signature) == repr(wanted)


def _all(tests: list[n.Expression], at: Position) -> n.Expression | None:
    return reduce(partial(binary, "&&", at=at), tests) if tests else None


def _in_order(dictionaries: Iterable[n.Dictionary], handler: n.Block) -> tuple[n.Dictionary, ...]:
    """A packet passes the stages once, so it meets each dictionary once and all in one order."""
    earlier: dict[n.Dictionary, dict[n.Dictionary, n.Call]] = {each: {} for each in dictionaries}

    def visit(block: n.Block, before: list[n.Dictionary]) -> list[n.Dictionary]:
        for statement in block:
            if isinstance(statement, n.If):
                arms = visit(statement.then, before) + visit(statement.otherwise, before)
                before = list(dict.fromkeys(arms))
            elif isinstance(statement, n.Call):
                if (called := statement.dictionary) in before:
                    message = f"a packet can reach {called.name} twice; add_query does both at once"
                    raise refusal("order", statement.position, message)
                earlier[called] |= dict.fromkeys(before, statement)
                before = [*before, called]
        return before

    visit(handler, [])
    try:
        return tuple(TopologicalSorter(earlier).static_order())
    except CycleError as cycle:
        first, second = cycle.args[1][:2]
        message = f"{second.name} comes after {first.name} here, but before it on another path"
        raise refusal("order", earlier[second][first].position, message) from None
