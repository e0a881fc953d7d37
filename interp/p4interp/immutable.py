"""Frozen, slotted dataclasses that are quick to define and quick to build.

`dataclass(frozen=True)` compiles six methods for each class at import, which for the classes of a
tree takes longer than checking a small program. Here only `__init__` is compiled, on first use.
"""

from collections.abc import Callable
from dataclasses import MISSING, Field, FrozenInstanceError, dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

_T = TypeVar("_T")
_OPTIONS = "__dataclass_params__"


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def immutable(cls: type[_T]) -> type[_T]:
    """As `dataclass(frozen=True, slots=True)`."""
    made: Any = immutable_by_identity(cls)
    compared = attrgetter("__class__", *(each.name for each in fields(made) if each.compare))

    def equal(self: object, other: object) -> bool:
        return self is other or (
            other.__class__ is self.__class__ and compared(self) == compared(other)
        )

    made.__eq__ = equal
    made.__hash__ = lambda self: hash(compared(self))
    return made  # type: ignore[no-any-return]


@dataclass_transform(eq_default=False, frozen_default=True, field_specifiers=(field,))
def immutable_by_identity(cls: type[_T]) -> type[_T]:
    """As `dataclass(frozen=True, slots=True, eq=False)`."""
    cls.__doc__ = cls.__doc__ or cls.__name__  # Spares `dataclass` the making of one.
    # `dataclass` wants a class and its bases all frozen or all not, and freezing is done here.
    inherited = [getattr(base, _OPTIONS) for base in cls.__mro__[1:] if hasattr(base, _OPTIONS)]
    for options in inherited:
        options.frozen = False
    made: Any = dataclass(cls, init=False, repr=False, eq=False, slots=True)
    for options in (*inherited, getattr(made, _OPTIONS)):
        options.frozen = True

    def first_init(self: object, *arguments: object, **keywords: object) -> None:
        made.__init__ = _compiled_init(made)
        made.__init__(self, *arguments, **keywords)

    made.__init__ = first_init
    made.__setattr__ = made.__delattr__ = _refuse_change
    made.__getstate__, made.__setstate__ = _state, _restore
    if made.__repr__ is object.__repr__:
        made.__repr__ = _shown
    return made  # type: ignore[no-any-return]


def _compiled_init(cls: Any) -> Callable[..., None]:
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
    init: Callable[..., None] = scope["__init__"]
    init.__qualname__ = f"{cls.__qualname__}.__init__"
    return init


def _refuse_change(self: object, name: str, value: object = None) -> None:
    raise FrozenInstanceError(f"cannot change field {name!r}")


def _state(self: Any) -> list[object]:
    return [getattr(self, each.name) for each in fields(self)]


def _restore(self: Any, state: list[object]) -> None:
    for each, value in zip(fields(self), state, strict=True):
        object.__setattr__(self, each.name, value)


def _shown(self: Any) -> str:
    parts = [f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr]
    return f"{type(self).__qualname__}({', '.join(parts)})"
