"""Frozen, slotted dataclasses that are quick to define and quick to build.

`dataclass(frozen=True)` compiles six methods for each class at import, which for the classes of a
tree takes longer than checking a small program. Here a method is compiled when it is first called.
`field`, `fields`, `replace` and `match` work as they do for any dataclass.
"""

from collections.abc import Callable
from dataclasses import MISSING, Field, FrozenInstanceError, dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform

_T = TypeVar("_T")
_Method = Callable[..., Any]


@dataclass(frozen=True, init=False, repr=False, eq=False)
class _Model:
    """Has the marks by which `dataclasses` knows its own classes and fields."""

    value: object


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def immutable(cls: type[_T]) -> type[_T]:
    """As `dataclass(frozen=True, slots=True)`."""
    return _remade(cls, {"__init__": _init, "__eq__": _eq, "__hash__": _hash})


@dataclass_transform(eq_default=False, frozen_default=True, field_specifiers=(field,))
def immutable_by_identity(cls: type[_T]) -> type[_T]:
    """As `dataclass(frozen=True, slots=True, eq=False)`."""
    return _remade(cls, {"__init__": _init})


def _remade(cls: type[_T], compilers: dict[str, Callable[[Any], _Method]]) -> type[_T]:
    """A class gets its slots as it is made, so it is made again."""
    body = {k: v for k, v in vars(cls).items() if k not in ("__dict__", "__weakref__")}
    inherited = getattr(cls, "__dataclass_fields__", {})
    own = {name: _field(name, hint, body) for name, hint in cls.__annotations__.items()}
    every = inherited | own

    def on_first_call(name: str) -> _Method:
        def method(*arguments: object, **keywords: object) -> object:
            setattr(made, name, compilers[name](made))
            return getattr(made, name)(*arguments, **keywords)

        return method

    made: Any = type(cls)(  # type: ignore[misc]
        cls.__name__,
        cls.__bases__,
        {
            **({"__repr__": _shown} if cls.__repr__ is object.__repr__ else {}),
            **body,
            **{name: on_first_call(name) for name in compilers},
            "__qualname__": cls.__qualname__,
            "__slots__": tuple(name for name in own if name not in inherited),
            "__match_args__": tuple(name for name in every if not every[name].kw_only),
            "__dataclass_fields__": every,
            "__dataclass_params__": vars(_Model)["__dataclass_params__"],
            "__setattr__": _refuse_change,
            "__delattr__": _refuse_change,
            "__getstate__": _state,
            "__setstate__": _restore,
        },
    )
    return made  # type: ignore[no-any-return]


def _field(name: str, hint: object, body: dict[str, Any]) -> Field[Any]:
    """Its default leaves the body of the class, to make way for a slot."""
    given = body.pop(name, MISSING)
    made: Any = given if isinstance(given, Field) else field(default=given)
    made.name, made.type, made.kw_only = name, hint, made.kw_only is True
    made._field_type = vars(_Model)["__dataclass_fields__"]["value"]._field_type
    return made  # type: ignore[no-any-return]


def _init(cls: Any) -> _Method:
    scope: dict[str, Any] = {"_missing": MISSING}
    lines = ["self.__post_init__()" if hasattr(cls, "__post_init__") else "pass"]

    def parameter(each: Field[Any]) -> str:
        name = value = each.name
        scope[f"_set_{name}"] = getattr(cls, name).__set__
        scope[f"_default_{name}"], scope[f"_make_{name}"] = each.default, each.default_factory
        if each.default_factory is not MISSING:
            value = f"_make_{name}() if {name} is _missing else {name}"
        lines.insert(0, f"_set_{name}(self, {value})")
        required = each.default is MISSING and each.default_factory is MISSING
        return name if required else f"{name}=_default_{name}"

    positional = [parameter(each) for each in fields(cls) if not each.kw_only]
    keywords = [parameter(each) for each in fields(cls) if each.kw_only]
    parameters = ["self", *positional, *["*"][: len(keywords)], *keywords]
    exec(f"def __init__({', '.join(parameters)}): {'; '.join(lines)}", scope)
    init: _Method = scope["__init__"]
    init.__qualname__ = f"{cls.__qualname__}.__init__"
    return init


def _eq(cls: Any) -> _Method:
    names = [each.name for each in fields(cls) if each.compare]
    same = f"a.__class__ is b.__class__ and {_tuple('a', names)} == {_tuple('b', names)}"
    equal: _Method = eval(f"lambda a, b: a is b or {same}")
    return equal


def _hash(cls: Any) -> _Method:
    names = [each.name for each in fields(cls) if each.compare and each.hash is not False]
    hashed: _Method = eval(f"lambda a: hash({_tuple('a', names)})")
    return hashed


def _tuple(owner: str, names: list[str]) -> str:
    return f"({''.join(f'{owner}.{name}, ' for name in names)})"


def _refuse_change(self: object, name: str, value: object = None) -> None:
    raise FrozenInstanceError(f"cannot change field {name!r}")


def _state(self: Any) -> list[object]:
    return [getattr(self, name) for name in self.__dataclass_fields__]


def _restore(self: Any, state: list[object]) -> None:
    for name, value in zip(self.__dataclass_fields__, state, strict=True):
        object.__setattr__(self, name, value)


def _shown(self: Any) -> str:
    parts = [f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr]
    return f"{type(self).__qualname__}({', '.join(parts)})"
