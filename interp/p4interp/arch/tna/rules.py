"""The rules of TNA. A section is a part of Intel's application note or of its include files."""

from p4interp.rules import Document, declare

_PATHS = "Packet paths"
_PARSER = "Parser and deparser"
_REGISTERS = "Registers"
_EXTERNS = "Externs"


def _rule(name: str, sentence: str, section: str) -> str:
    return declare(f"tna.{name}", sentence, section=section, document=Document.TNA).id


UNICAST = _rule("unicast", "A valid `ucast_egress_port` gets one copy.", _PATHS)
MULTICAST = _rule("multicast", "Each valid group makes one copy for each member.", _PATHS)
NO_DESTINATION = _rule(
    "no-destination", "A port or group that was never written gets nothing.", _PATHS
)
ABSENT_PORT = _rule("absent-port", "A port that the device lacks sends nothing.", _PATHS)
INVALIDATE = _rule("invalidate", "`invalidate` makes an intrinsic field unwritten again.", _PATHS)
INGRESS_DROP = _rule("drop.ingress", "Bit 0 of `drop_ctl` cancels unicast and multicast.", _PATHS)
EGRESS_DROP = _rule(
    "drop.egress", "Bit 0 of `drop_ctl` cancels the packet, and bit 2 its mirror.", _PATHS
)
BYPASS = _rule("bypass", "With `bypass_egress`, copies leave as ingress deparsed them.", _PATHS)
SEND = _rule("send", "Egress parses its intrinsic metadata and then what ingress emitted.", _PATHS)
LENGTH = _rule(
    "packet-length",
    "`pkt_length` is that of the frame as it arrived, with its FCS and any mirror header.",
    _PATHS,
)
RESUBMIT = _rule(
    "resubmit",
    "A resubmitted packet is parsed again as it arrived, with its data in place of the port "
    "metadata. A second resubmit drops it.",
    _PATHS,
)
RECIRCULATE = _rule("recirculate", "A packet for ports 68 to 71 of a pipe arrives anew.", _PATHS)
INGRESS_MIRROR = _rule(
    "mirror.ingress",
    "An ingress mirror is its header and the frame as received, dropped or not.",
    _PATHS,
)
EGRESS_MIRROR = _rule(
    "mirror.egress", "An egress mirror is its header and the frame as deparsed.", _PATHS
)
DIGEST = _rule("digest", "A digest goes to the control plane alone.", _PATHS)
PORT_METADATA = _rule(
    "port-metadata", "Eight bytes of port metadata, all zero, precede the frame.", _PATHS
)

PARSER_ERROR = _rule(
    "parser-error",
    "Ingress drops on `NoMatch`, and on other errors unless its control mentions `parser_err`. "
    "`reject` and a full stack only end parsing.",
    _PARSER,
)
VERIFY = _rule("verify", "`verify` has no effect.", _PARSER)
PARSER_COUNTER = _rule(
    "parser-counter",
    "The parser's counter is a signed byte, loaded by a rotate, a mask and an add.",
    _PARSER,
)
COUNTER_RANGE = _rule("parser-counter.range", "A field above `max` is a parser error.", _PARSER)
CHECKSUM_VERIFY = _rule(
    "checksum.verify", "`verify()` of a Checksum is true if the sum is wrong.", _PARSER
)
CHECKSUM_RESIDUAL = _rule(
    "checksum.residual",
    "A deposit is minus the sum of what was subtracted and of all that is parsed later.",
    _PARSER,
)
CHECKSUM_UPDATE = _rule(
    "checksum.update", "`update` is the Internet checksum of the fields of valid headers.", _PARSER
)

REGISTER = _rule("register", "A register cell holds what was last written to it.", _REGISTERS)
REGISTER_ACTION = _rule(
    "register-action", "`execute` reads a cell, runs `apply` on it and writes it back.", _REGISTERS
)
MATH_UNIT = _rule(
    "math-unit", "A MathUnit looks up the four leading bits of its input.", _REGISTERS
)
HASH = _rule("hash", "A hash is a CRC, an exclusive or, or the identity of its fields.", _EXTERNS)
COUNTER = _rule("counter", "A counter's length includes the four bytes of the FCS.", _EXTERNS)
METER = _rule(
    "meter", "A meter that has been given no rates keeps the colour that it is given.", _EXTERNS
)

DEVICE = _rule(
    "unspecified.device",
    "The device sets times, queue depths, versions, padding, and whether the `pkt_length` of an "
    "egress mirror is that of the frame as received or as deparsed.",
    _PATHS,
)
UNWRITTEN = _rule(
    "unspecified.unwritten", "A port or group that was never written reads as anything.", _PATHS
)
DROPPED_RESUBMIT = _rule(
    "unspecified.dropped-resubmit",
    "The documents disagree on whether a drop cancels a resubmit.",
    _PATHS,
)
COPY_ORDER = _rule(
    "unspecified.copy-order", "Copies of a packet are processed in any order.", _PATHS
)
ERROR_FLAGS = _rule(
    "unspecified.parser-error",
    "A short packet may also set bit 5 of `parser_err`, and an overlong varbit any bits.",
    _PARSER,
)
NO_VALUE = _rule(
    "unspecified.register",
    "A cell that has no initial value, or is out of range, holds any value.",
    _REGISTERS,
)
RANDOM = _rule(
    "unspecified.random",
    "Random numbers, the `RANDOM` hash, filters and meters with rates give any value.",
    _EXTERNS,
)
