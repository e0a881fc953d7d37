from dataclasses import replace
from pathlib import Path

import pytest

import p4stf
from p4conform.entries import EntriesFile

COMMANDS = (Path(__file__).parents[2] / "data/entries/gateway.txt").read_text()


def test_handles_priorities_profiles_and_groups_mean_what_they_do_to_bmv2(read, failure):
    entries = read("s1-commands.txt", COMMANDS)
    assert failure(entries) == ""
    assert p4stf.parse(p4stf.render(entries.script)) == entries.script
    assert [each.split("/")[-1] for each in entries.warnings] == [
        "s1-commands.txt:13: warning: the line is skipped: bmv2 keeps line 12, with the same keys",
        "s1-commands.txt:34: warning: `set_queue_rate` is skipped: queues are not modelled",
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_from_another_editor_reads_the_same(read, encoding):
    saved = COMMANDS.replace(" ", " \t").replace("\n", " \r\n").encode(encoding)
    assert read("A.TXT", saved).script == read("b.txt", COMMANDS).script


def test_a_direct_counter_follows_its_entry_when_an_earlier_one_is_deleted(read, failure):
    entries = read(
        "a.txt",
        "table_add route drop 1.0.0.0/8 =>\ntable_add route drop 2.0.0.0/8 =>\n"
        "counter_write routed 1 6 60\ntable_delete route 0",
    )
    test = "packet 0 00 02000000 000000000000 0000 00\ncheck_counter routed(0) packets == 7"
    assert failure(entries, test) == ""


def test_what_is_undone_leaves_nothing(read):
    undone = (
        "table_add route drop 1.0.0.0/8 =>\ntable_clear route\ntable_set_default route drop\n"
        "table_reset_default route\nmc_mgrp_create 1\nmc_mgrp_destroy 1\nmirroring_add 1 1\n"
        "mirroring_delete 1\ncounter_write seen 0 1 1\ncounter_reset seen\nEOF\nmirroring_add 2 2"
    )
    assert read("a.txt", undone).script.commands == ()


def test_shell_lines_are_never_run(read, tmp_path):
    entries = read("a.txt", f"shell touch {tmp_path}/a\n!touch {tmp_path}/a")
    assert len(entries.warnings) == 2 and not (tmp_path / "a").exists()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("table_ad route drop 1.0.0.0/8 =>", "did you mean `table_add`?"),
        ("table_add ruote drop 1.0.0.0/8 =>", "did you mean `Gateway.route`?"),
        ("table_add route ward 1.0.0.0/8 => 1 1", "did you mean `Gateway.forward`?"),
        ("table_add route drop 1.0.0.0 =>", "write VALUE/LENGTH"),
        ("table_add route drop 1.0.0.0/33 =>", "longer than `h.data.ip`"),
        ("table_add route drop 1.0.0.256/8 =>", "a number or an address"),
        ("table_add route drop 1.0.0.0/8", "`=>` must follow"),
        ("table_add route forward 1.0.0.0/8 => 1", "takes: mac, port"),
        ("table_add route forward 1.0.0.0/8 => 1.0.0.1 1", "`mac` has 48 bits"),
        ("table_add route forward 1.0.0.0/8 => 1 65536", "does not fit in the 9 bits"),
        ("table_add acl drop 0&&&0 0->1 0&&&0 =>", "must end with its priority"),
        ("table_add acl drop 0&&&0 2->1 0&&&0 => 1", "ends before it starts"),
        ("table_add spread forward 1 => 1 1", "use `table_indirect_add`"),
        ("table_delete route 0", "no entry of Gateway.route has the handle 0"),
        ("mc_node_associate 1 0", "group 1 has not been created"),
        ("register_write levels 4 1", "has 4 cells"),
        ("mirroring_add 1", "write `mirroring_add SESSION PORT`"),
        ("set_crc32_parameters calc 0x1 0 0 true true", "is not supported"),
        ('{"table_entries": []}', "name the format with --entries-format"),
    ],
)
def test_a_line_that_does_not_fit_is_named(read, line, message):
    with pytest.raises(p4stf.StfError) as caught:
        read("a.txt", f"# First.\n\n{line}\n")
    assert "a.txt:3: " in str(caught.value) and message in str(caught.value)


@pytest.mark.parametrize(
    ("old", "new", "keys", "warning"),
    [
        ("h.data.mac: exact", "0xf & h.data.mac: exact", [1, 2], ""),
        ("actions = { mark; }", "actions = { mark; } size = 1;", [0x11], "is full"),
        (
            "actions = { mark; }",
            "actions = { mark; } entries = { (1, true): mark(1); }",
            [],
            "adds",
        ),
    ],
    ids=["mask on the left", "full", "initial entries"],
)
def test_a_table_gets_the_entries_that_it_would_in_bmv2(gateway, tmp_path, old, new, keys, warning):
    path = tmp_path / "a.txt"
    path.write_text("table_add station mark 0x11 1 => 1\ntable_add station mark 0x12 1 => 2\n")
    script, warnings = EntriesFile(path).read(
        replace(gateway, source=gateway.source.replace(old, new))
    )
    assert [each.keys[0].match.value for each in script.commands] == keys
    assert warning in "".join(warnings) and bool(warning) == bool(warnings)


def test_a_table_with_no_size_holds_what_p4c_gives_it(gateway, tmp_path):
    path = tmp_path / "a.txt"
    path.write_text("".join(f"table_add station mark {n} 1 => 1\n" for n in range(1025)))
    script, warnings = EntriesFile(path).read(gateway)
    assert len(script.commands) == 1024 and "a.txt:1025" in "".join(warnings)
