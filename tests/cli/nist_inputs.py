"""The inputs behind references/nist.txt, computed so that none has to be stored."""

import hashlib
import math
import struct

BITS = 10**6
GUARD = 64


def split(terms, start, end):
    """Binary splitting: (p, q, t) such that the terms from start to end add up to t / q."""
    if end - start == 1:
        return terms(start)
    middle = (start + end) // 2
    p1, q1, t1 = split(terms, start, middle)
    p2, q2, t2 = split(terms, middle, end)
    return p1 * p2, q1 * q2, t1 * q2 + p1 * t2


def leading_bits(scaled):
    """The first BITS bits of a number, its integer part included, as bytes."""
    return (scaled >> scaled.bit_length() - BITS).to_bytes(BITS // 8, "big")


def e():
    _, q, t = split(lambda k: (1, k, 1), 1, 68500)
    return leading_bits(((q + t) << BITS + GUARD) // q)


def pi():
    def chudnovsky(k):
        p = -(6 * k - 5) * (2 * k - 1) * (6 * k - 1)
        return p, 10939058860032000 * k**3, p * (13591409 + 545140134 * k)

    _, q, t = split(chudnovsky, 1, BITS // 47 + 2)
    spare = q.bit_length() - BITS - GUARD
    root = math.isqrt(10005 << 2 * (BITS + GUARD))
    return leading_bits(426880 * root * (q >> spare) // (13591409 * q + t >> spare))


def sound(size=BITS // 8):
    return hashlib.shake_128(b"rngaudit").digest(size)


def biased():
    """One bit in 800 is forced to 1."""
    return bytes(byte | 8 * (at % 100 == 0) for at, byte in enumerate(sound()))


def congruential():
    """All 32 bits of x -> 69069 x + 1, whose low bits have short periods."""
    words = [1]
    while len(words) < BITS // 32:
        words.append((69069 * words[-1] + 1) % 2**32)
    return struct.pack(f"<{len(words)}I", *words)
