"""Datasets as scikit-learn takes them, and their raw windows as a deep model does."""

from __future__ import annotations

import itertools
import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from . import _arrow, _samples
from ._command import Command, MyolakeError

Places = NDArray[np.intp]


class Windows(NamedTuple):
    """Some windows of a dataset, with their raw samples."""

    X: NDArray[np.float32]
    """Windows by channels by samples, without the channels that are targets."""
    y: NDArray[Any]
    rows: Places
    """Their places in the dataset."""


@dataclass(frozen=True, eq=False)
class Dataset:
    """A row for each window, in the order of an export."""

    X: NDArray[np.float32]
    y: NDArray[Any]
    """An index into `classes`, or -1 for no label. With targets, their values: a column for each if there are several."""
    groups: NDArray[Any]
    """Each window's subject."""
    test: NDArray[np.bool_]
    columns: list[str]
    classes: list[str]
    targets: list[str]
    table: pa.Table = field(repr=False)
    """All else of each window: its names, times, label, repetition and facts."""
    card: dict[str, Any] = field(repr=False)
    _command: Command = field(repr=False)

    @property
    def train(self) -> NDArray[np.bool_]:
        return ~self.test

    @property
    def split(self) -> list[tuple[Places, Places]]:
        """Its two sides, as scikit-learn's `cv` takes them."""
        return [(np.flatnonzero(self.train), np.flatnonzero(self.test))]

    def windows(self, batch_size: int = 256, where: NDArray[np.bool_] | None = None) -> Iterator[Windows]:
        """The unfiltered samples of all windows, or of those in a mask such as `train`, in the dataset's order."""
        if batch_size < 1:
            raise ValueError(f"Invalid batch size {batch_size}: must be 1 or more")
        rows = np.arange(len(self.X)) if where is None else np.arange(len(self.X))[where]
        lengths = np.unique(self.table["samples"].to_numpy()[rows])
        if len(lengths) > 1:
            raise MyolakeError(f"Cannot stack windows of {lengths[0]} to {lengths[-1]} samples: choose those of one rate")
        each = self._raw(rows)
        targets = [channel - 1 for channel in self.card.get("target_channels", [])]
        for first in range(0, len(rows), batch_size):
            places = rows[first : first + batch_size]
            batch = np.delete(np.stack(list(itertools.islice(each, len(places)))), targets, axis=1)
            if first + batch_size >= len(rows):
                next(each, None)  # So that the last command ends, and its process is kept.
            yield Windows(batch, self.y[places], places)

    def _raw(self, rows: Places) -> Iterator[NDArray[np.float32]]:
        keys = ["study", "subject", "session", "recording"]
        names = self.table.select(keys).take(rows)
        changes = np.zeros(len(rows), bool)
        for column in names.columns:
            codes = column.combine_chunks().dictionary_encode().indices.to_numpy()
            changes |= np.diff(codes, prepend=-1) != 0
        firsts, lengths = (self.table[name].to_numpy() for name in ("first_sample", "samples"))
        mended = self._mended()
        for start, own in zip(np.flatnonzero(changes), np.split(rows, np.flatnonzero(changes)[1:])):
            recording = names.slice(start, 1).to_pylist()[0]
            if tuple(recording.values()) in mended:
                raise MyolakeError(f"Cannot read the samples of {recording}: it was removed or changed since. Make a new dataset")
            length, at = int(lengths[own[0]]), int(firsts[own[0]])
            span = {**recording, "stream": self.card["stream"]}
            with _samples.pieces(self._command, span, at, int(firsts[own[-1]]) + length) as (facts, parts):
                held = np.empty((0, len(facts["channels"])))
                for first in firsts[own]:
                    while at + len(held) < first + length:
                        part = next(parts, None)
                        if part is None:
                            raise MyolakeError(f"Cannot read the window at sample {first} of {recording}: run verify")
                        dropped = min(len(held), first - at)
                        held, at = np.concatenate([held[dropped:], part]), at + dropped
                    yield held[first - at : first - at + length].T.astype(np.float32)

    def _mended(self) -> set[tuple[str, ...]]:
        """A dataset pins features, and no samples."""
        query = """
            select coalesce(before['study'], study), coalesce(before['subject'], subject),
              coalesce(before['session'], session), coalesce(before['recording'], recording)
            from amendments where amended_time > ?::timestamptz and (action in ('remove', 'replace')
              or action = 'set' and not list_has_all(['visit', 'muscles', 'time_zone', 'reference'], map_keys(after)))"""
        with _arrow.stream(self._command, "sql", "--format=arrow", "--parameters=" + json.dumps([self.card["created"]]), query) as reader:
            return set(zip(*(column.to_pylist() for column in reader.read_all().columns)))


def read(command: Command, name: str) -> Dataset:
    card = json.loads(command.text("dataset", "show", "--json", "--", name))
    with _arrow.stream(command, "dataset", "rows", "--", name) as reader:
        table = reader.read_all()
    # The values follow the targets and the facts.
    values = table.column_names.index("samples") + 1 + len(card["targets"]) + len(card["facts"])
    X = np.empty((len(table), table.num_columns - values), np.float32)
    for place, column in enumerate(table.columns[values:]):
        X[:, place] = column.to_numpy()
    if card["targets"]:
        y = np.stack([table["target_" + target].to_numpy() for target in card["targets"]], axis=1)
        y = y[:, 0] if len(card["targets"]) == 1 else y
    else:
        index = {label: place for place, label in enumerate(card["classes"])}
        y = np.array([index.get(label, -1) for label in table["label"].to_pylist()], np.int32)
    test = table["split"].to_numpy() == "test"
    rest = table.select(range(values))
    return Dataset(
        X, y, table["subject"].to_numpy(), test, table.column_names[values:], card["classes"], card["targets"], rest, card, command
    )
