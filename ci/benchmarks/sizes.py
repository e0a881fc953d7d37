"""How large a minimized case is, in the units that the manual gives."""

from p4conform.case import Case
from p4conform.minimize.size import TOKEN
from p4conform.minimize.subject import Subject
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find


def tokens(source: str) -> int:
    return sum(token[:2] not in ("//", "/*") for token in TOKEN.findall(source))


def size_of(case: Case) -> dict[str, int]:
    found = find(Subject(case).program, t.Statement)
    statements = [node for _, node in found if type(node) is not t.Block]
    return {
        "statements": sum(not _is_plumbing(statement) for statement in statements),
        "with plumbing": len(statements),
        "packets": len(case.script.packets),
        "lines": len(case.source.splitlines()),
    }


def _is_plumbing(statement: t.Node) -> bool:
    """What any test needs: to take the packet in, to choose a port, and to send it."""
    match statement:
        case t.CallStatement(t.Call(t.Member(_, "extract" | "emit"))):
            return True
        case t.Assignment(t.Member(_, "egress_spec"), t.Integer()):
            return True
    return False
