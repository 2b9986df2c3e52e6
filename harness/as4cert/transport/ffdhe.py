"""The finite-field groups of RFC 7919, computed from their definition."""

from functools import cache

_OFFSETS = {2048: 560316, 3072: 2625351, 4096: 5736041, 6144: 15705020, 8192: 10965728}
GENERATOR = 2


@cache
def prime(bits: int) -> int:
    # The digits of e, from its series, with 64 spare bits to absorb the rounding.
    term, e, n = 1 << (bits - 130 + 64), 0, 0
    while term:
        e, n = e + term, n + 1
        term //= n
    return (1 << bits) - (1 << bits - 64) + ((e >> 64) + _OFFSETS[bits] << 64) - 1


def group_name(modulus: int) -> str:
    """The name of a standard group, or one such as "dh1024" for a server's own."""
    bits = modulus.bit_length()
    return f"ffdhe{bits}" if bits in _OFFSETS and modulus == prime(bits) else f"dh{bits}"
