"""Decodes a block of the frames table without Myolake: decode(block) gives its counts by channel.

As a command, it takes ENCODING SAMPLE_TYPE CHANNELS SAMPLES, and the block's data on standard input.
"""

import struct
import sys
from collections.abc import Iterator
from typing import Any


def signed(value: int, bits: int) -> int:
    return (value + (1 << bits - 1)) % (1 << bits) - (1 << bits - 1)


def rice1(data: bytes, width: int, channels: int, samples: int) -> Iterator[list[int]]:
    bits = "".join(f"{byte:08b}"[::-1] for byte in data)
    at = 0

    def take(count: int) -> int:
        nonlocal at
        at += count
        if at > len(bits):
            raise ValueError("The data is cut short")
        return int(bits[at - count : at][::-1] or "0", 2)

    before = [0] * (samples + 2)
    for _ in range(channels):
        centre = take(8 * width)
        a, b, c, d = (signed(take(8), 8) for _ in range(4))
        recent = 16 << take(5)
        x = [0, 0]
        for i in range(2, samples + 2):
            low = (recent >> 4 | 1).bit_length() - 1
            high = 0
            while high < 24 and not take(1):
                high += 1
            rest = take(32) if high == 24 else high << low | take(low)
            recent += rest - (recent >> 4)
            guess = signed(a * x[-1] + b * x[-2] + c * before[i] + d * before[i - 1] + 16, 32) >> 5
            x.append(signed(guess + (rest >> 1 ^ -(rest & 1)), 32))
        yield [signed(value + centre, 8 * width) for value in x[2:]]
        before = x


def decode(block: dict[str, Any]) -> list[list[Any]]:
    """A value in the stream's unit is its count times the block's scale, plus its offset. Mind its gaps."""
    kind, data, samples = block["sample_type"], bytes(block["data"]), block["samples"]
    width = int(kind.lstrip("intfloa")) // 8
    if block["encoding"] == "rice1":
        return list(rice1(data, width, len(block["channels"]), samples))
    if block["encoding"] != "plain":
        raise ValueError(f"Unknown encoding {block['encoding']}")
    if kind.startswith("float"):
        values = [value for (value,) in struct.iter_unpack("<f" if width == 4 else "<d", data)]
    else:
        values = [int.from_bytes(data[i : i + width], "little", signed=True) for i in range(0, len(data), width)]
    return [values[i : i + samples] for i in range(0, len(values), samples)]


if __name__ == "__main__":
    encoding, sample_type, channels, count = sys.argv[1:]
    block = {"encoding": encoding, "sample_type": sample_type, "channels": range(int(channels)), "samples": int(count)}
    print(decode({**block, "data": sys.stdin.buffer.read()}))
