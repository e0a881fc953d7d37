import binascii

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from p4interp.arch import hashes


def bits(data):
    return int.from_bytes(data), 8 * len(data)


@pytest.mark.parametrize(
    ("algorithm", "check"),
    [
        (hashes.crc8, 0xF4),
        (hashes.crc16, 0xBB3D),
        (hashes.crc32, 0xCBF43926),
        (hashes.Crc(5, 0x05, 0x1F, 0x1F, True, True), 0x19),  # CRC-5/USB
        (hashes.Crc(12, 0x80F, reflect_output=True), 0xDAF),  # CRC-12/UMTS
        (hashes.Crc(32, 0x1EDC6F41, 0xFFFFFFFF, 0xFFFFFFFF, True, True), 0xE3069283),  # CRC-32C
        (hashes.Crc(64, 0x42F0E1EBA9EA3693), 0x6C40DF5F0B497347),  # CRC-64/ECMA-182
    ],
)
def test_catalogue_check_values(algorithm, check):
    assert algorithm(*bits(b"123456789")) == check


@settings(derandomize=True, max_examples=50, database=None)
@given(st.binary(max_size=40))
def test_crcs_agree_with_the_standard_library(data):
    assert hashes.Crc(16, 0x1021, 0xFFFF)(*bits(data)) == binascii.crc_hqx(data, 0xFFFF)
    ethernet = hashes.Crc(32, 0x04C11DB7, 0xFFFFFFFF, 0xFFFFFFFF, True, True)
    assert ethernet(*bits(data)) == binascii.crc32(data)


def test_internet_checksum():
    assert hashes.csum16(0x0001_F203_F4F5_F6F7, 64) == 0x220D  # the example of RFC 1071
    assert hashes.csum16(0, 32) == 0xFFFF
    assert hashes.csum16(0xFFFF_FFFF, 32) == 0


def test_a_short_last_word_is_filled_with_zeros():
    assert hashes.csum16(0x1234_56, 24) == 0x6834 ^ 0xFFFF
    assert hashes.xor16(0x1234_5, 20) == 0x4234
    assert hashes.identity(0xABC, 12) == 0xABC0


def test_identity_keeps_the_first_eight_octets():
    assert hashes.identity(*bits(bytes(range(1, 11)))) == 0x0102030405060708
