"""Which features lead to a rule, judged by the words of its id."""

import re

from p4conform.generate.features import Feature

_SYNONYMS = {
    "for": (Feature.LOOP,),
    "break": (Feature.LOOP,),
    "continue": (Feature.LOOP,),
    "saturating": (Feature.SATURATE,),
    "select": (Feature.PARSER,),
    "extract": (Feature.PARSER, Feature.SHORT_PACKET),
    "advance": (Feature.PARSER, Feature.SHORT_PACKET),
    "header": (Feature.VALIDITY,),
    "call": (Feature.FUNCTION, Feature.ACTION, Feature.ALIASING),
    "control": (Feature.SUB_CONTROL,),
    "priority": (Feature.TABLE, Feature.TERNARY, Feature.CONSTANT_ENTRIES),
    "index": (Feature.STACK, Feature.RUN_TIME_INDEX),
}


def features_toward(rule_ids: frozenset[str]) -> frozenset[Feature]:
    """The features whose name shares a word, or a word's synonym, with one of the ids."""
    words = {word for rule_id in rule_ids for word in re.split(r"[.-]", rule_id)}
    named = {feature for feature in Feature if words.issuperset(feature.value.split("-"))}
    return frozenset(named.union(*(_SYNONYMS.get(word, ()) for word in words)))
