"""A home."""

from __future__ import annotations

import contextlib
import csv
import io
import json
import math
import os
import tempfile
import warnings
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime
from pathlib import Path
from typing import Any, Union, cast

import numpy as np
import pyarrow as pa
from numpy.typing import ArrayLike

from . import _arrow, _dataset, _samples
from ._command import Command, MyolakeWarning

Parameters = Union[Sequence[Any], Mapping[str, Any], None]


def _value(value: Any) -> Any:
    if isinstance(value, (np.generic, np.ndarray)):
        value = (value.astype("datetime64[us]") if value.dtype.kind == "M" else value).tolist()
    if isinstance(value, (list, tuple, set, frozenset)):
        return [_value(item) for item in value]
    if isinstance(value, datetime):
        return {"time": value.isoformat() + ("" if value.tzinfo else "Z")}
    if isinstance(value, date):
        return {"date": value.isoformat()}
    if isinstance(value, bytes):
        return {"hex": value.hex()}
    if isinstance(value, float) and not math.isfinite(value):
        return {"double": json.dumps(value)}
    if value is None or isinstance(value, (bool, int, float, str)):
        return value
    raise TypeError(f"Invalid parameter of type {type(value).__name__}: give a number, text, time, date, bytes or list")


def _query(query: str, params: Parameters, study: str | None) -> list[str]:
    if isinstance(params, (str, bytes)):
        raise TypeError("Invalid params: give a list or a dict, even for one value")
    words = ["sql", "--format=arrow"] + ([] if study is None else [f"--study={study}"])
    if params is not None:
        values = {name: _value(each) for name, each in params.items()} if isinstance(params, Mapping) else _value(list(params))
        words.append("--parameters=" + json.dumps(values))
    return [*words, "--", query]


class Live:
    """A study's windows from the moment that this was made, each as the live topic's JSON has it. Close it, or use `with`."""

    def __init__(self, command: Command, study: str) -> None:
        with contextlib.ExitStack() as stack:
            answer = stack.enter_context(command.call("live", f"--study={study}"))
            while not answer.has_said("Listening to"):
                answer.step()
            self._lines = io.BufferedReader(answer)
            self._stack = stack.pop_all()

    def __iter__(self) -> Live:
        return self

    def __next__(self) -> dict[str, Any]:
        try:
            return cast("dict[str, Any]", json.loads(next(self._lines)))
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._stack.close()

    def __enter__(self) -> Live:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()


class Lake:
    """A home's tables, samples and datasets. A failure raises MyolakeError, and a warning is a MyolakeWarning."""

    def __init__(self, home: str | os.PathLike[str] | None = None, settings: str | os.PathLike[str] | None = None) -> None:
        # Absolute, since the program may change its folder later.
        self.home = Path(home if home is not None else os.environ.get("MYOLAKE_HOME") or "myolake-home").absolute()
        self._command = Command([f"--home={self.home}"] + ([] if settings is None else [f"--settings={Path(settings).absolute()}"]))

    def sql(self, query: str, params: Parameters = None, *, study: str | None = None) -> pa.Table:
        """The result of DuckDB's SQL. `params` are the values of ? or $1 as a list, or of $name as a dict."""
        with _arrow.stream(self._command, *_query(query, params, study)) as reader:
            return reader.read_all()

    def batches(self, query: str, params: Parameters = None, *, size: int = 65536, study: str | None = None) -> Iterator[pa.RecordBatch]:
        """The same for a result of any size, so many rows at a time."""
        with _arrow.stream(self._command, *_query(query, params, study)) as reader:
            yield from _arrow.batches(reader, size)

    def samples(
        self,
        subject: str | None = None,
        session: str | None = None,
        recording: str | None = None,
        *,
        study: str | None = None,
        stream: str | None = None,
        start: _samples.Bound = None,
        end: _samples.Bound = None,
    ) -> _samples.Samples:
        """Samples by channels of the one recording that has these names, from `start` up to `end`.

        A bound is a sample's number from 0, a timedelta from that sample, or a datetime.
        """
        names = {"study": study, "subject": subject, "session": session, "recording": recording, "stream": stream}
        return _samples.read(self._command, names, start, end)

    def dataset(self, name: str) -> _dataset.Dataset:
        """One that `dataset create` has made."""
        return _dataset.read(self._command, name)

    def add(
        self,
        samples: ArrayLike,
        *,
        subject: str,
        session: str,
        recording: str,
        rate: float,
        channels: Sequence[str] | None = None,
        labels: Sequence[object] | None = None,
        start: datetime | str | None = None,
        replace: bool = False,
        **facts: object,
    ) -> dict[str, Any]:
        """Stores samples by channels as a recording, with NaN for a gap, and gives the counts of `run`.

        `labels` has one for each sample, or None. `facts` are further flags of `run`, such as unit="mV" or time_zone="Europe/Berlin".
        """
        values = np.asarray(samples, dtype=np.float64)
        values = values.reshape(-1, 1) if values.ndim == 1 else values
        if values.ndim != 2 or values.size == 0:
            raise ValueError(f"Invalid shape {values.shape}: give samples by channels")
        names = [f"ch{number + 1}" for number in range(values.shape[1])] if channels is None else list(channels)
        if len(names) != values.shape[1] or (labels is not None and len(labels) != len(values)):
            raise ValueError(f"Invalid channels or labels: there are {values.shape[0]} samples of {values.shape[1]} channels")
        facts.update(subject=subject, session=session, recording=recording, rate=rate, start=start, decimal="point")
        flags = [f"--{name.replace('_', '-')}={_fact(value)}" for name, value in facts.items() if value is not None]
        with tempfile.TemporaryDirectory(prefix="myolake") as folder:
            file = Path(folder, "array.csv")
            _write(file, values, names, labels)
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", MyolakeWarning)  # run gives the same ones.
                seen = json.loads(self._command.text("inspect", "--format=json", *flags, str(file)))["streams"][0]
            if seen["channels"] != names or seen["samples"] != len(values):
                raise ValueError(f"Cannot store the channels {names}: they would be read as {seen['channels']}. Give other names")
            counts = self._command.text("run", "--format=json", "--strict", *(["--replace"] if replace else []), *flags, str(file))
        return cast("dict[str, Any]", json.loads(counts))

    def live(self, study: str = "default") -> Live:
        """The windows and predictions that `up` makes from now on."""
        return Live(self._command, study)

    def changes(self, since: int = 0) -> pa.Table:
        """What has happened to recordings after the change with this number, in order."""
        # That command first notes what a kill or the live job has left unnoted.
        self.command("changes", "--since", 2**62)
        return self.sql("select number, time, change, study, subject, session, recording from changes where number > ? order by 1", [since])

    def command(self, *words: object) -> str:
        """Runs any other command on this home, such as command("dataset", "create", "days"), and gives its output. Give paths whole."""
        return self._command.text(*map(str, words))

    def close(self) -> None:
        """Ends its processes. That also happens when it is no longer used, and when the program ends."""
        self._command.close()

    def __enter__(self) -> Lake:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()


def _fact(value: object) -> str:
    if isinstance(value, (list, tuple)):
        return ",".join(map(str, value))
    return value.isoformat() if isinstance(value, datetime) else str(value).lower() if isinstance(value, bool) else str(value)


def _write(file: Path, values: Any, names: Sequence[str], labels: Sequence[object] | None) -> None:
    """Python writes each float so that it reads back the same."""
    with file.open("w", newline="", encoding="utf-8") as out:
        table = csv.writer(out)
        table.writerow([*names, *([] if labels is None else ["label"])])
        for first in range(0, len(values), 10_000):
            rows = values[first : first + 10_000].tolist()
            table.writerows(rows if labels is None else (row + [label] for row, label in zip(rows, labels[first : first + 10_000])))
