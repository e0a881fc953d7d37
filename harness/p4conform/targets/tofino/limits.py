"""The resources of a Tofino 1 pipe, and the refusal of a program that needs more."""

from p4interp.diagnostics import NOWHERE, Position

STAGES = 12
CONTAINERS = {8: 64, 16: 96, 32: 64}
TAGALONG_CONTAINERS = {8: 32, 16: 48, 32: 32}
GROUP_SIZE = 16
"""One group of containers of each size is tied to ingress, and one to egress."""

STAGE_RESOURCES = {
    "logical tables": 16,
    "ternary tables": 8,
    "gateways": 16,
    "SRAM blocks": 80,
    "TCAM blocks": 24,
    "map RAMs": 48,
    "counter ALUs": 4,
    "meter ALUs": 4,
    "exact crossbar bytes": 128,
    "ternary crossbar bytes": 66,
}
SRAM_ROWS = 1024
SRAM_ROW_BITS = 128
SRAM_BLOCK_BITS = SRAM_ROWS * SRAM_ROW_BITS
TCAM_BLOCK_ROWS = 512
TCAM_BLOCK_WIDTH = 44
DEFAULT_TABLE_SIZE = 512

PARSER_ROWS = 256
PARSER_WINDOW_BITS = 32 * 8
VALIDITY_BITS = 256
DEPARSER_ENTRIES = 192
DEPARSER_CHECKSUMS = 6
MESSAGE_BYTES = {"Resubmit": 8, "Mirror": 32, "Digest": 48}

GATEWAY_ROWS = 4
GATEWAY_BITS = 32
GATEWAY_RANGE_BITS = 12

ADDER_BITS = 64
"""A carry links two containers."""
SATURATION_BITS = 32

REGISTER_ACTIONS = 4
REGISTER_COMPARISONS = 2
REGISTER_INPUTS = 2
REGISTER_WORD_BITS = 32
REGISTER_BLOCKS = 35
"""Each SRAM block of a register, counter or meter needs a map RAM, and one block is spare. Intel's
compiler lets an ALU reach six rows of six map RAMs, and on Tofino 1 splits no unit over stages: see
MAX_DATA_SWBOX_ROWS in its mau/tofino/memories.h, and `can_split` in mau/table_placement.cpp."""

PORTS_IN_PIPE = 72
FIRST_LOOPBACK_PORT = 68
PIPE_SHIFT = 7
FCS_BYTES = 4


class DoesNotFitError(Exception):
    """The program may be valid, but it is past a limit of the chip or of this model."""

    def __init__(
        self, limit: str, position: Position = NOWHERE, chain: tuple[str, ...] = ()
    ) -> None:
        super().__init__(limit, position, chain)
        self.limit = limit
        self.position = position
        self.chain = chain
        """The dependencies that led to the limit, earliest first."""

    def __str__(self) -> str:
        place = f"{self.position}: " if self.position.line else ""
        return "\n  ".join((place + self.limit, *self.chain))


def not_modelled(what: str, position: Position = NOWHERE) -> DoesNotFitError:
    """A refusal that speaks of the model, and says nothing of the chip."""
    return DoesNotFitError(f"{what} is not part of the Tofino model", position)
