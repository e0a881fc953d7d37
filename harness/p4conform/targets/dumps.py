"""The programs that p4c's passes leave, as cases that the reference can read."""

import re
from dataclasses import replace

from p4conform.case import Case

_ERRORS_FIRST = re.compile(r"\A(\s*error \{[^}]*\}\n)((?:\s*#.*\n)+)")
_FOR_IN = re.compile(r'for \((@name\("[^"]*"\) (?:@\S+ )*(\S+) (\w+)) in (.*)\{$', re.M)


def _with_outer_variable(loop: re.Match[str]) -> str:
    """Once a loop's variable has a unique name and is moved to its block, it is printed twice."""
    declaration, type_, name, rest = loop.groups()
    if f"{declaration};" not in loop.string:
        return loop[0]
    return f"for ({type_} {name}_each in {rest}{{ {name} = {name}_each;"


def dumped_case(original: Case, source: str) -> Case:
    # Once p4c has put a block's name before the names in it, it reads them as absolute.
    blocks = "|".join(re.findall(r"\b(?:control|parser) (\w+)\(", source))
    absolute = re.sub(rf'@name\("(?=(?:{blocks})\.)', '@name(".', source)
    # p4c prints the program's errors ahead of core.p4, which would number them before `NoError`.
    ordered = _ERRORS_FIRST.sub(r"\2\1", absolute)
    # A flattened field has the annotations of each struct around it, which may repeat one.
    ordered = re.sub(r"@(\w+)\[[^\]]*\](?=.*@\1\b)", "", ordered)
    ordered = _FOR_IN.sub(_with_outer_variable, ordered)
    # A pass that eliminates new types does so in the architecture's file too, which is not dumped.
    defines = tuple(dict.fromkeys((*original.options.defines, "__NEW_TYPE__=typedef")))
    options = replace(original.options, defines=defines, std="p4-16", unique_names=False)
    return replace(original, source=ordered, options=options)
