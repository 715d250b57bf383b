"""Raw samples."""

from __future__ import annotations

import contextlib
import json
from collections.abc import Iterator
from datetime import datetime, timedelta, timezone
from typing import Any, NamedTuple, Union

import numpy as np
from numpy.typing import NDArray

from . import _arrow
from ._command import Command

Bound = Union[int, timedelta, datetime, None]
EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)


class Gap(NamedTuple):
    """Rows from `first` up to `end` in which one channel has no value. All count from 0, in the array."""

    channel: int
    first: int
    end: int


class Samples(np.ndarray):
    """Samples by channels, in the stream's unit, with NaN where one is missing.

    A slice of it, or anything computed from it, is a plain array: these facts might not hold for that.
    """

    stream: str
    rate: float
    unit: str | None
    channels: list[str]
    first_sample: int
    start_time: datetime | None

    @property
    def gaps(self) -> list[Gap]:
        gaps = []
        for channel, values in enumerate(np.asarray(self).T):
            edges = np.flatnonzero(np.diff(np.isnan(values), prepend=False, append=False))
            gaps += [Gap(channel, int(first), int(end)) for first, end in edges.reshape(-1, 2)]
        return gaps

    def __getitem__(self, key: Any) -> Any:
        return np.asarray(self)[key]

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return np.asarray(array)[()]


def _spelled(bound: int | timedelta | datetime) -> str:
    if isinstance(bound, datetime):
        return bound.isoformat()
    if isinstance(bound, timedelta):
        return f"{bound.total_seconds():.6f}s"
    if isinstance(bound, (int, np.integer)):
        return str(bound)
    raise TypeError(f"Invalid bound {bound!r}: give a sample's number, a timedelta or a datetime")


@contextlib.contextmanager
def pieces(
    command: Command, names: dict[str, str | None], start: Bound, end: Bound
) -> Iterator[tuple[dict[str, Any], Iterator[NDArray[np.float64]]]]:
    """What is known of a span, and its rows piece by piece."""
    flags = [f"--{name}={value}" for name, value in names.items() if value is not None]
    flags += [f"--{name}={_spelled(bound)}" for name, bound in (("from", start), ("to", end)) if bound is not None]
    with _arrow.stream(command, "samples", *flags) as reader:
        facts = json.loads(reader.schema.metadata[b"myolake"])
        yield facts, (batch[0].values.to_numpy().reshape(len(batch), -1) for batch in reader)


def read(command: Command, names: dict[str, str | None], start: Bound, end: Bound) -> Samples:
    with pieces(command, names, start, end) as (facts, parts):
        values = np.empty((facts["samples"], len(facts["channels"])))
        row = 0
        for part in parts:
            values[row : row + len(part)] = part
            row += len(part)
    samples = values.view(Samples)
    for fact in "stream", "rate", "unit", "channels", "first_sample":
        setattr(samples, fact, facts[fact])
    samples.start_time = None if facts["start_time_us"] is None else EPOCH + timedelta(microseconds=facts["start_time_us"])
    return samples
