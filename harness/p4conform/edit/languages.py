"""How each language is read and printed, so that an edited program stays in its own."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from p4conform.case import Case
from p4conform.edit.typed import parsed
from p4interp.p4_14 import parser as p4_14_parser
from p4interp.p4_14 import printer as p4_14_printer
from p4interp.syntax.printer import render
from p4interp.syntax.tree import Node


@dataclass(frozen=True, slots=True)
class Language:
    parse: Callable[[Case], Node]
    render: Callable[[Any], str]
    """Takes what `parse` gives."""


def _parse_p4_14(case: Case) -> Node:
    options = case.options
    return p4_14_parser.parse(case.source, case.filename, options.include_dirs, options.defines)


_LANGUAGES = {
    "p4-16": Language(parsed, render),
    "p4-14": Language(_parse_p4_14, p4_14_printer.render),
}


def language_of(case: Case) -> Language:
    return _LANGUAGES[case.options.std]
