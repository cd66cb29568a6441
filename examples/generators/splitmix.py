"""rngaudit test 'exec:python3 splitmix.py {seed}' --bits 64 --seed 1 --max-bytes 16M"""

import struct
import sys

MASK = 2**64 - 1


def splitmix(state):
    while True:
        state = (state + 0x9e3779b97f4a7c15) & MASK
        z = (state ^ state >> 30) * 0xbf58476d1ce4e5b9 & MASK
        z = (z ^ z >> 27) * 0x94d049bb133111eb & MASK
        yield z ^ z >> 31


# Write without end, in blocks: rngaudit stops the program when it has read enough.
values = splitmix(int(sys.argv[1]))
while True:
    sys.stdout.buffer.write(struct.pack("<1024Q", *(next(values) for _ in range(1024))))
