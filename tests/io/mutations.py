"""Seeded damage to a file or a link."""

import random
import re

_SPLICES = [
    *(b"-1", b"0", b"nan", b"1e999", b"1e-320", b"1e49", b"9" * 30, b"1,5", b"null", b"true", b"[]", b"{}"),
    *(bytes([byte]) for byte in b'\n\r\t ,;"#\\/<>&-.ez\0\xff'),
    *("²".encode(), "٣".encode(), b"\n\n", b""),
]


def mutations(data, count, seed=0):
    """Yield copies of `data` with one to three cuts, repeats, swapped words or flipped bits."""
    chance = random.Random(seed)
    for _ in range(count):
        damaged = bytearray(data)
        for _ in range(chance.randint(1, 3)):
            start = chance.randrange(len(damaged) + 1)
            end, kind = start + chance.choice((0, 1, 1, 4, 30, len(damaged))), chance.randrange(4)
            if kind == 0:
                damaged[start:end] = chance.choice(_SPLICES)
            elif kind == 1:
                damaged[start:start] = damaged[start:end]
            elif kind == 2 and (word := re.compile(rb"[\w.]+").search(damaged, start)):
                damaged[word.start() : word.end()] = chance.choice(_SPLICES)
            elif start < len(damaged):
                damaged[start] ^= 1 << chance.randrange(8)
        yield bytes(damaged)
