"""Tables that the data plane adds entries to, or deletes them from."""

import pytest

from p4conform.shipped import corpora_folder

ONE_KEY, KEYS, SWAPPED = (
    "".join(f"h.data.{name} : exact;" for name in names) for names in ("a", "ab", "ba")
)
ADD = 'add_entry<data_of_t>("known", { %s }, (ExpireTimeProfileId_t) 0);'
LEARNS_NINE = ADD % "8w9, 8w0"
HITS_AGAIN = ("--assume", "in.length >= 4", "--property", "out.data.c == 9")


@pytest.fixture
def nic(tmp_path):
    def write(name="a", key=ONE_KEY, more="", data="xy", learn=LEARNS_NINE, body="t.apply();"):
        fields = [f"bit<8> {each}" for each in data]
        (tmp_path / f"{name}.p4").write_text(f"""
            #include "{corpora_folder() / "conformance/pna/prelude.h"}"
            struct data_of_t {{ {"; ".join(fields)}; }}
            MAIN {{
                action known({", ".join(fields)}) {{ h.data.c = x; h.data.d = y; }}
                action learn() {{ {learn} }}
                table t {{
                    key = {{ {key} }} actions = {{ @tableonly known; @defaultonly learn; }}
                    add_on_miss = true; const default_action = learn; {more}
                }}
                apply {{ send_to_port((PortId_t) 1); if (h.data.isValid()) {{ {body} }} }}
            }}
            NIC""")
        return tmp_path / f"{name}.p4"

    return write


@pytest.fixture
def entries(tmp_path):
    def write(text=""):
        (tmp_path / "entries.stf").write_text(text)
        return "--entries", tmp_path / "entries.stf"

    return write


@pytest.mark.parametrize(
    ("key", "size", "can_fill"),
    [(ONE_KEY, 255, True), (ONE_KEY, 256, False), (ONE_KEY, None, False), (KEYS, None, True)],
)
def test_adding_fails_where_a_table_can_fill(key, size, can_fill, prove, nic, entries):
    path = nic(key=key, more=f"size = {size};" if size else "", body="t.apply(); t.apply();")
    record = prove("verify", path, *HITS_AGAIN, *entries())
    assert record["status"] == ("refuted" if can_fill else "proved")
    assert ("if table Test.t is full" in record["message"]) == can_fill
    record = prove("verify", path, "--check", "determinism", *entries())
    assert record["status"] == ("refuted" if can_fill else "proved")


@pytest.mark.parametrize(
    ("sizes", "options", "status"),
    [
        ((1, 1), (), "proved"),
        ((1, 2), (), "refuted"),
        ((1, 2), ("--refines",), "proved"),
        ((2, 1), ("--refines",), "refuted"),
        ((256, 512), (), "proved"),
    ],
)
def test_the_size_of_a_learning_table_counts(sizes, options, status, prove, nic):
    both = (nic(name, more=f"size = {size};") for name, size in zip("ab", sizes, strict=True))
    assert prove("equiv", *both, *options)["status"] == status


@pytest.mark.parametrize(("given", "status"), [("8w0, 8w9", "proved"), ("8w9, 8w0", "refuted")])
def test_keys_and_data_go_by_name(given, status, prove, nic):
    other = nic("b", SWAPPED, data="yx", learn=ADD % given)
    assert prove("equiv", nic("a", KEYS), other)["status"] == status


@pytest.mark.parametrize(("expires", "status"), [("true", "refuted"), ("false", "proved")])
def test_an_entry_of_the_script_may_expire(expires, status, prove, nic, entries):
    path = nic(more=f"idle_timeout_with_auto_delete = {expires};")
    script = entries("add t a:5 known(x:9, y:0)")
    assert (
        prove("verify", path, *HITS_AGAIN, "--assume", "data.a == 5", *script)["status"] == status
    )
