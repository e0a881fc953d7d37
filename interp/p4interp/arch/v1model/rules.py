"""The rules of v1model."""

from p4interp.rules import Document, declare

_FATE = "Pseudocode for what happens at the end of ingress and egress processing"
_STANDARD = "Standard metadata"
_ACTIONS = "Supported primitive actions"
_REGISTERS = "BMv2 `register` implementation notes"
_OTHER_SWITCHES = "P4_16 plus v1model architecture notes"


def _rule(name: str, sentence: str, section: str) -> str:
    return declare(f"v1model.{name}", sentence, section=section, document=Document.V1MODEL).id


UNICAST = _rule("unicast", "A packet goes to the port in `egress_spec`.", _FATE)
DEFAULT_PORT = _rule("default-port", "A packet whose port is never set goes to port 0.", _STANDARD)
SEND = _rule("send", "After egress, the deparsed headers and the payload are sent.", _FATE)
INGRESS_DROP = _rule("drop.ingress", "The drop port in `egress_spec` drops the packet.", _FATE)
EGRESS_DROP = _rule("drop.egress", "The drop port in `egress_spec` drops it after egress.", _FATE)
MULTICAST = _rule("multicast", "A group other than 0 makes one copy for each member.", _FATE)
RESUBMIT = _rule("resubmit", "A resubmitted packet is parsed again as it arrived.", _FATE)
RECIRCULATE = _rule("recirculate", "A recirculated packet is parsed again as deparsed.", _FATE)
INGRESS_CLONE = _rule("clone.ingress", "An ingress clone is the packet as it arrived.", _FATE)
EGRESS_CLONE = _rule("clone.egress", "An egress clone has the headers as egress left them.", _FATE)
FIELD_LIST = _rule(
    "field-list",
    "A copy keeps the user metadata of the field list that was named, and the rest is zero.",
    "Notes on recirculate, resubmit, and clone operations",
)
PARSER_ERROR = _rule(
    "parser-error",
    "A rejected packet goes on to ingress, with the error in `parser_error`.",
    "Restrictions on parser code",
)
MARK_TO_DROP = _rule("mark-to-drop", "`mark_to_drop` sets the drop port and no group.", _STANDARD)
TRUNCATE = _rule(
    "truncate",
    "The shortest `truncate` cuts the packet that is sent, and one to no bytes drops it.",
    _ACTIONS,
)
DIGEST = _rule("digest", "A digest goes to the control plane, and changes no packet.", _FATE)
ASSERT = _rule("assert", "A false `assert` may stop the switch.", _ACTIONS)
ASSUME = _rule("assume", "A false `assume` may stop the switch.", _ACTIONS)
HASH = _rule(
    "hash",
    "`hash` gives `base + H % max`, or `base` if `max` is 0.",
    "BMv2 `hash` implementation notes",
)
VERIFY_CHECKSUM = _rule(
    "checksum.verify",
    "A wrong checksum sets `checksum_error`, and the packet goes on.",
    "Restrictions on code in the `VerifyChecksum` control",
)
UPDATE_CHECKSUM = _rule(
    "checksum.update",
    "A checksum is written only if its condition holds.",
    "Restrictions on code in the `ComputeChecksum` control",
)
REGISTER_READ = _rule("register.read", "A cell holds what was last written, or zero.", _REGISTERS)
REGISTER_WRITE = _rule("register.write", "A write lasts for later packets.", _REGISTERS)
COUNTER = _rule("counter", "`count` adds one packet and its length as it arrived.", _ACTIONS)
DIRECT_COUNTER = _rule(
    "counter.direct",
    "A direct counter counts each hit, whether or not `count` is called.",
    "BMv2 `direct_counter` implementation notes",
)
METER = _rule("meter", "A meter that has been given no rates is green.", _ACTIONS)
DIRECT_METER = _rule(
    "meter.direct",
    "A direct meter writes its colour on each hit, as if every action called `read`.",
    "BMv2 `direct_meter` implementation notes",
)

OUT_OF_RANGE = _rule(
    "unspecified.index", "A register or meter read out of range gives any value.", _REGISTERS
)
COLOUR = _rule("unspecified.colour", "A meter that has rates may give any colour.", _ACTIONS)
RANDOM = _rule(
    "unspecified.random",
    "`random` gives any number in its range.",
    "BMv2 `random` implementation notes",
)
TIME = _rule(
    "unspecified.time",
    "Timestamps and queue depths have any value.",
    "BMv2 timestamp implementation notes",
)
EARLY_PORT = _rule(
    "unspecified.egress-port", "`egress_port` has any value before egress.", _STANDARD
)
COPY_METADATA = _rule(
    "unspecified.copy-metadata",
    "A copy may or may not keep `ingress_port`, a clone what its parser wrote to metadata, and a "
    "multicast copy a `truncate` of ingress.",
    _STANDARD,
)
LENGTH = _rule(
    "unspecified.packet-length",
    "In egress, `packet_length` may or may not follow the headers that were added and removed.",
    _STANDARD,
)
PRIORITY = _rule(
    "unspecified.priority",
    "A packet is dropped if the switch has no queue of its priority.",
    "`queueing_metadata` header",
)
COPY_ORDER = _rule("unspecified.copy-order", "The copies of a packet run in any order.", _FATE)
EMPTY = _rule(
    "unspecified.empty-packet", "A packet with no bytes is dropped, or sent as padding.", _FATE
)

# Where a switch other than simple_switch differs. Each applies only to a target that names it.
DROP_IS_FINAL = _rule(
    "latitude.drop-is-final", "A port set after `mark_to_drop` need not undo it.", _OTHER_SWITCHES
)
UNWRITTEN_PORT = _rule(
    "latitude.unwritten-port", "A packet whose port was never set may be dropped.", _OTHER_SWITCHES
)
PARSER_ERROR_DROPS = _rule(
    "latitude.parser-error-drops",
    "A packet that raises one of the core library's errors may be dropped before ingress.",
    _OTHER_SWITCHES,
)
ABSENT_PORT = _rule(
    "latitude.absent-port",
    "A copy for a port that is 68 or more within its pipe of 128 may be dropped before egress.",
    _OTHER_SWITCHES,
)
METER_ON_READ = _rule(
    "latitude.meter-on-read",
    "A direct meter need not write its colour but where an action calls `read`.",
    _OTHER_SWITCHES,
)
LENGTH_WITH_FCS = _rule(
    "latitude.length-with-fcs",
    "In egress, `packet_length` may count the four bytes of the FCS.",
    _OTHER_SWITCHES,
)
UNICAST_WITH_MULTICAST = _rule(
    "latitude.unicast-with-multicast",
    "A port that was set may get a copy beside those of the multicast group.",
    _OTHER_SWITCHES,
)
