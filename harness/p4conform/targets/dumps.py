"""The programs that p4c's passes leave, as cases that the reference can read."""

import re
from dataclasses import replace

from p4conform.case import Case


def dumped_case(original: Case, source: str) -> Case:
    # Once p4c has put a block's name before the names in it, it reads them as absolute.
    blocks = "|".join(re.findall(r"\b(?:control|parser) (\w+)\(", source))
    absolute = re.sub(rf'@name\("(?=(?:{blocks})\.)', '@name(".', source)
    # A pass that eliminates new types does so in the architecture's file too, which is not dumped.
    defines = tuple(dict.fromkeys((*original.options.defines, "__NEW_TYPE__=typedef")))
    options = replace(original.options, defines=defines, std="p4-16", unique_names=False)
    return replace(original, source=absolute, options=options)
