"""The generator's options in a plain `fuzz --target bmv2`."""

from p4conform.campaign.generation import Generation
from p4conform.campaign.plan import Fuzzing
from p4conform.generate import GenerateOptions
from p4conform.triage.records import shipped_records


def default_options() -> GenerateOptions:
    return Generation.of(Fuzzing(), {"bmv2": "bmv2"}, shipped_records()).options
