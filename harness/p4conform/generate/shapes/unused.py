"""Declarations that no packet meets, over random types. A front end must still check them.

They hold what a switch cannot run: externs of the program's own, other architectures, strings.
"""

from collections.abc import Callable
from typing import NamedTuple

from p4conform.generate.shapes.shaper import Shaper


class _Typed(NamedTuple):
    type: str
    value: str


def unused_declarations(shaper: Shaper) -> str:
    groups = shaper.choices.shuffled(_GROUPS)[: shaper.choices.between(1, 2)]
    return "".join(group(shaper).replace("$", shaper.fresh("Spare")) for group in groups)


def _number(shaper: Shaper) -> _Typed:
    width = shaper.choices.pick((8, 2, 16, 33, 64, 128))
    value = shaper.choices.edgy_bits(width - 1)
    if shaper.choices.chance(30):
        return _Typed(f"int<{width}>", f"{width}s{value}")
    return _Typed(f"bit<{width}>", f"{width}w{value}")


def _scalar(shaper: Shaper) -> _Typed:
    return _Typed("bool", "true") if shaper.choices.chance(30) else _number(shaper)


def _data(shaper: Shaper, depth: int = 2) -> _Typed:
    if depth == 0 or shaper.choices.chance(50):
        return _scalar(shaper)
    parts = [_data(shaper, depth - 1) for _ in range(shaper.choices.between(1, 3))]
    types, values = (", ".join(column) for column in zip(*parts, strict=True))
    return _Typed(f"tuple<{types}>", f"{{ {values} }}")


def _externs(shaper: Shaper) -> str:
    (one, first), (other, second), (number, third) = _data(shaper), _scalar(shaper), _number(shaper)
    return f"""
struct $Pair_t {{ {other} left; {number} right; }}
extern $Box<T> {{
    $Box(T start);
    T get();
    void put(in T value);
    {number} put(in T value, inout {other} other);
    bool holds<U>(in U value, in {number} limit = {third});
}}
@pure extern {number} $size<T>(in T value);
@noSideEffects extern T $same<T>(in T value);
extern void $fill(out {one} value, in $Pair_t pair = {{ {second}, {third} }});
extern bool $ready();
control $User(inout {one} value, inout {other} other) {{
    $Box<{one}>({first}) box;
    $Box({third}) inferred;
    $Box(start = {second}) named;
    apply {{
        box.put(value);
        inferred.put({third});
        named.put(other);
        if ($ready() && box.holds(other)) {{ $fill(value); }}
        box.put(value = $same<{one}>(box.get()));
        other = box.put(value, other) == $size(value) ? other : {second};
    }}
}}
"""


def _abstract(shaper: Shaper) -> str:
    (one, first), (number, second) = _scalar(shaper), _number(shaper)
    return f"""
extern $Cell {{ $Cell(); {number} read(); }}
extern $Hook<T> {{
    $Hook();
    {number} run(in T value);
    abstract {number} step(in T value, inout {number} state);
}}
control $Callee(inout {number} result)($Cell cell = $Cell()) {{ apply {{ result = cell.read(); }} }}
control $User(inout {number} result) {{
    $Hook<{one}>() hook = {{
        $Cell() cell;
        {number} step(in {one} value, inout {number} state) {{
            state = state + cell.read();
            return value == {first} ? {second} : this.run({first});
        }}
    }};
    $Callee() callee;
    apply {{ result = hook.run({first}); callee.apply(result); }}
}}
"""


def _architecture(shaper: Shaper) -> str:
    (one, first), (number, _) = _data(shaper), _number(shaper)
    return f"""
match_kind {{ $near, $far }}
header $Tag<T> {{ T value; }}
header_union $Either<T> {{ $Tag<T> one; $Tag<{number}> other; }}
parser $Parser<H>(packet_in pkt, out H headers);
control $Control<H, M>(inout H headers, in M more);
package $Package<H, M>($Parser<H> first, $Control<H, M> second, @optional $Control<H, M> third);
parser $Parse(packet_in pkt, out $Either<bit<8>> headers) {{
    state start {{ pkt.extract(headers.one); transition accept; }}
}}
control $Check(inout $Either<bit<8>> headers, in {one} more) {{
    apply {{ if (more == {first}) {{ headers.other.setValid(); }} }}
}}
"""


def _constants(shaper: Shaper) -> str:
    (one, first), (number, second) = _scalar(shaper), _number(shaper)
    width = shaper.choices.between(1, 9)
    return f"""
const int $WIDTH = {width};
typedef {number} $base_t;
const {number} $FIRST = {second};
enum $base_t $Code {{ A = $FIRST, B = ({number}){width % 2} }}
struct $Record {{ {one} left; tuple<{number}, {one}> right; }}
const $Record $RECORD = {{ left = {first}, right = {{ {second}, {first} }} }};
const {one} $LEFT = $RECORD.left;
const {number} $RIGHT = $RECORD.right[0];
const {number} $ZERO = ...;
const string $TEXT = "a" ++ "b";
const int $SIZE = $base_t.minSizeInBits();
header $Varying {{ bit<$WIDTH> size; varbit<($WIDTH * 8)> rest; }}
{one} $choose(in $Record record, in bit<1> flag) {{
    tuple<{one}, {one}> both = (bit<1>)true == flag ? {{ $LEFT, {first} }} : {{ {first}, $LEFT }};
    if (record == {{ left = {first}, right = {{ $RIGHT, $LEFT }} }}) return both[0];
    if (both != {{ {first}, {first} }}) return record.left;
    return both[1];
}}
"""


def _collections(shaper: Shaper) -> str:
    (one, first), (number, second) = _data(shaper), _number(shaper)
    size = shaper.choices.between(1, 4)
    return f"""
header $Item {{ {number} value; }}
struct $Row {{ $Item[{size}] items; {number}[{size}] numbers; }}
extern void $take(list<{one}> values, list<list<{number}>> rows, list<$Item> items);
extern void $see<T>(in T value);
control $User(inout $Row row, in tuple<$Item[{size}], varbit<16>> rest) {{
    apply {{
        varbit<16> copy = rest[1];
        $see(copy);
        row.items[0] = rest[0][{size - 1}];
        for ($Item item in row.items) $see(item);
        if (row.items[0] == {{#}}) ;
        $take((list<{one}>){{ {first} }}, (list<list<{number}>>){{ }},
            (list<$Item>){{ {{ {second} }} }});
    }}
}}
"""


def _generic_blocks(shaper: Shaper) -> str:
    (one, first), (number, second) = _scalar(shaper), _number(shaper)
    return f"""
header $Item {{ {number} value; }}
struct $Inner {{ {one} flag; }}
struct $Outer {{ $Inner inner; {number} value; }}
$Item[2] $both(in $Item[2] items) {{ return items; }}
@remark control $Step<T>(inout T value);
parser $Skip<H>(packet_in pkt, out H first) {{ state start {{ transition accept; }} }}
control $Keep<T>(inout T value, in T other) {{ apply {{ if (!false) value = other; }} }}
control $User(inout $Outer outer, inout $Item[2] items) {{
    apply {{
        outer = {{ inner = {{ flag = {first} }}, value = $both(items)[1].value }};
        if (true ? outer.value != {second} : !true) outer = {{ {{ flag = {first} }}, {second} }};
    }}
}}
"""


_GROUPS: tuple[Callable[[Shaper], str], ...] = (
    _externs,
    _abstract,
    _architecture,
    _constants,
    _collections,
    _generic_blocks,
)
