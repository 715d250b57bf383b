"""Reads a command's output as an Arrow stream."""

from __future__ import annotations

import contextlib
import io
from collections.abc import Iterator

import pyarrow as pa

from ._command import Command


@contextlib.contextmanager
def stream(command: Command, *words: str) -> Iterator[pa.RecordBatchReader]:
    """The block must read it to its end. Only then is it known whether the command has succeeded."""
    with command.call(*words) as answer:
        output = io.BufferedReader(answer)
        try:
            output.peek(1)
            yield pa.ipc.open_stream(output)
            output.read()
        finally:
            output.detach()


def batches(reader: pa.RecordBatchReader, rows: int) -> Iterator[pa.RecordBatch]:
    """Its batches, each but the last with just so many rows."""
    if rows < 1:
        raise ValueError(f"Invalid batch size {rows}: must be 1 or more")
    held = reader.schema.empty_table()
    for batch in reader:
        held = pa.concat_tables([held, pa.Table.from_batches([batch])])
        while len(held) >= rows:
            yield held.slice(0, rows).combine_chunks().to_batches()[0]
            held = pa.Table.from_batches(held.slice(rows).to_batches(), reader.schema)
    if len(held):
        yield held.combine_chunks().to_batches()[0]
