"""Claims that depend on what a hash computes, and not only on its being a function."""

import pytest

from p4conform.symbolic.hashes import definition
from p4interp.arch import hashes
from p4interp.arch.tna.arithmetic import HashUnit
from p4interp.values.symbolic import Symbolic

VALID = "if (h.data.isValid()) { bit<16> x; %s }"
FIELDS = "h.data.class, h.data.count, h.data.ttl"
STORE = "h.data.class = x[15:8]; h.data.count = x[7:0];"
TOFINO = HashUnit.named("CRC32", 12)


def hashed(algorithm, data=FIELDS, count=65536):
    return f"hash(x, HashAlgorithm.{algorithm}, 16w0, {{{data}}}, 32w{count});"


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (hashed("crc16", count=1025), "refuted"),
        (hashed("crc32", count=1024), "proved"),
        (hashed("identity", "h.data.ttl"), "proved"),
    ],
)
def test_a_hash_as_an_index(body, status, prove, program):
    path = program(VALID % f"{body} r.write((bit<32>) x, 1);", "register<bit<8>>(1024) r;")
    assert prove("verify", path, "--check", "bounds")["status"] == status


@pytest.mark.parametrize("algorithm", ["crc16", "crc32", "csum16", "xor16"])
def test_data_is_found_for_one_value_of_a_hash(algorithm, prove, program):
    path = program(VALID % f"{hashed(algorithm)} assert(x != 0x1200);")
    assert prove("verify", path, "--check", "assertions")["status"] == "refuted"


def test_a_checksum_of_one_word_is_its_complement(prove, program):
    a = program(VALID % (hashed("csum16", "h.data.class, h.data.ttl") + STORE), name="a")
    b = program(VALID % f"x = ~(h.data.class ++ h.data.ttl); {STORE}", name="b")
    assert prove("equiv", a, b)["status"] == "proved"


@pytest.mark.parametrize(
    ("name", "algorithm", "width", "known"),
    [
        *((name, each, 64, True) for name, each in hashes.V1MODEL_ALGORITHMS.items()),
        ("sum16", hashes.ones_complement_sum, 16, True),
        (repr(TOFINO), TOFINO, 12, True),
        ("crc16", hashes.csum16, 16, False),
        ("csum16", hashes.crc16, 16, False),
    ],
)
def test_an_algorithm_is_defined_only_if_it_fits_its_name(name, algorithm, width, known):
    data = Symbolic().variable("data", 44)
    digest = data.digest(f"{name}/44", lambda value: algorithm(value, 44), width)
    assert (definition(digest) != 1) == known
