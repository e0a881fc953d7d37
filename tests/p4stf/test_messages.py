import p4stf


def test_a_long_packet_is_printed_around_its_difference():
    data = bytes(1500)
    script = p4stf.Script((p4stf.Packet(0, data), p4stf.Expect(0, data)))
    (wrong,) = p4stf.match(script, [[p4stf.Sent(0, data[:900] + b"\xab" + data[901:])]]).mismatches
    shown = str(wrong).splitlines()
    assert shown[2].startswith("  sent     [892 bytes] 00000000 00000000 AB000000 ")
    assert shown[2].endswith(" [576 more]") and max(map(len, shown)) < 120
