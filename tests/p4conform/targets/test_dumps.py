from dataclasses import replace

import p4conform
from p4conform.targets.dumps import dumped_case


def test_a_dump_keeps_no_error_as_the_first_error(small_case):
    case = small_case("hdr.data.a = (bit<8>)(bit<1>)(meta.e == error.NoError);")
    case = replace(case, source=case.source.replace("bit<8> scratch;", "error e;"))
    dumped = dumped_case(case, f"error {{\n    Odd\n}}\n{case.source}")
    assert dumped.checked().errors[0] == "NoError"
    assert p4conform.expected(dumped).expectations[0].data[0] == 1
