#!/usr/bin/env python3
"""Sends a made-up EMG recording to Myolake, frame by frame, as a band of your own could.

usage: producer.py HOST:PORT STUDY SUBJECT [SECONDS]

HOST:PORT is the broker that `myolake up` names. It needs Avro and kafka-python: on Debian, python3-avro and python3-kafka.
"""

import io
import math
import random
import re
import struct
import sys
import time
from datetime import datetime, timezone
from pathlib import Path
from typing import Any

import avro.io
import avro.schema
from kafka import KafkaAdminClient, KafkaProducer
from kafka.admin import NewTopic
from kafka.errors import TopicAlreadyExistsError
from kafka.record.util import calc_crc32c

SCHEMA = avro.schema.parse(
    (Path(__file__).parent / "../schemas/src/main/resources/io/myolake/schemas/frame-v1.avsc").read_text(encoding="utf-8")
)
# Avro's single-object encoding: two fixed bytes, and the schema's CRC-64-AVRO fingerprint.
HEADER = bytes.fromhex("c30159bc2624f16fb899")

RATE, CHANNELS, SAMPLES = 1000, 8, 200


def counts(channel: int, first: int) -> list[int]:
    """In place of a converter: a muscle that works for one second in three, strongest under the first channel."""
    strength = 20 + 400 * (first // RATE % 3 == 1) * (1.2 + math.cos(2 * math.pi * channel / CHANNELS))
    return [round(random.gauss(0, strength)) for _ in range(SAMPLES)]


def frame(study: str, subject: str, start: datetime, sequence: int, last: bool) -> dict[str, Any]:
    first = sequence * SAMPLES
    block = {
        "stream": "emg",
        "modality": "EMG",
        "layout": "RING",
        "rate": float(RATE),
        "unit": "mV",
        "channels": CHANNELS,
        "channel_names": [],
        "attributes": {},
        "first_sample": first,
        "samples": SAMPLES,
        "sample_type": "INT16",
        "scale": [0.001],
        "offset": [],
        # Little-endian, one channel after the other.
        "encoding": "plain",
        "data": b"".join(struct.pack(f"<{SAMPLES}h", *counts(c, first)) for c in range(CHANNELS)),
        "gaps": [],
        "marks": [],
        "clock_sample": 0,
        "clock_time": start,
        "clock_rate": float(RATE),
        "reception": None,
    }
    return {
        "study": study,
        "subject": subject,
        "session": start.strftime("%Y-%m-%d"),
        "recording": start.strftime("%H-%M-%S.%f"),
        "start": start,
        "start_known": True,
        "device": "example",
        "placement": None,
        "reference": False,
        "content": None,
        "attributes": {},
        "series": 1,
        # Frames are numbered from 0 without holes. One that is sent twice is stored once.
        "sequence": sequence,
        "last": last,
        "blocks": [block],
        "rejects": [],
    }


def encode(record: dict[str, Any]) -> bytes:
    out = io.BytesIO()
    avro.io.DatumWriter(SCHEMA).write(record, avro.io.BinaryEncoder(out))
    return HEADER + out.getvalue()


def main(broker: str, study: str, subject: str, seconds: str = "10") -> None:
    topic = "myolake.frames." + re.sub(rb"[^a-z0-9-]", lambda byte: b"_%02x" % byte[0][0], study.encode()).decode()
    client = {"bootstrap_servers": broker, "api_version": (2, 5, 0)}
    try:
        KafkaAdminClient(**client).create_topics(
            [NewTopic(topic, 4, 1, topic_configs={"message.timestamp.type": "LogAppendTime", "max.message.bytes": "9437184"})]
        )
    except TopicAlreadyExistsError:
        pass
    producer = KafkaProducer(acks="all", retries=100, max_in_flight_requests_per_connection=1, **client)
    # The key keeps a subject's frames in one partition, with those of its other devices.
    key = f"{len(study)}:{study}/{subject}".encode()
    start = datetime.now(timezone.utc)
    frames = max(1, round(float(seconds) * RATE / SAMPLES))
    for sequence in range(frames):
        time.sleep(max(0, start.timestamp() + (sequence + 1) * SAMPLES / RATE - time.time()))
        message = encode(frame(study, subject, start, sequence, sequence == frames - 1))
        # With this header, a frame that is damaged on its way goes to rejects.
        checksum = ("myolake.crc32c", struct.pack(">I", calc_crc32c(message)))
        # A real producer keeps each frame on its disk until this returns.
        producer.send(topic, message, key, headers=[checksum]).get(timeout=60)
    print(f"Sent {frames * SAMPLES} samples of {CHANNELS} channels")


if __name__ == "__main__":
    if not 4 <= len(sys.argv) <= 5:
        sys.exit(__doc__)
    main(*sys.argv[1:])
