"""Measures the Python package on a home of noise. `benchmarks/run python` starts it."""

from __future__ import annotations

import statistics
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import duckdb
import myolake
import numpy as np
import pyarrow as pa
from pyiceberg.catalog.sql import SqlCatalog

COLUMNS = "first_sample, mav, rms, wl, zc, ssc, mnf, mdf"
FEATURES = f"select {COLUMNS} from features where subject = 'long'"


def seconds(work: Callable[[], object]) -> float:
    """The median of five, after one that starts the command."""
    work()
    times = []
    for _ in range(5):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def arrays(table: pa.Table) -> list[object]:
    assert len(table) >= 1_000_000
    lists = [column.combine_chunks().flatten().to_numpy().reshape(len(table), -1) for column in table.columns[1:]]
    return [table.column(0).to_numpy(), *lists]


def store(lake: myolake.Lake, folder: Path, subject: str, rate: int, hours: int) -> None:
    """Stores noise of 8 channels, by way of an EDF file with records of a second."""
    head = [(0, 8), ("X", 80), ("X", 80), ("01.01.26", 8), ("00.00.00", 8), (256 * 9, 8), ("", 44), (3600 * hours, 8), (1, 8), (8, 4)]
    channel = [("", 80), ("uV", 8), (-32768, 8), (32767, 8), (-32768, 8), (32767, 8), ("", 80), (rate, 8), ("", 32)]
    fields = [*head, *((f"EMG {number}", 16) for number in range(8)), *(field for field in channel for _ in range(8))]
    file = folder / f"{subject}.edf"
    with file.open("wb") as out:
        out.write("".join(str(value).ljust(width) for value, width in fields).encode())
        for hour in range(hours):
            out.write(np.random.default_rng(hour).normal(0, 40, 3600 * rate * 8).astype("<i2").tobytes())
    lake.command("run", file, "--subject", subject, "--session", 1)


def resident(lake: myolake.Lake, query: str) -> str:
    """The most that Python and the command each hold while batches pass. It reads /proc."""
    lake.close()
    lake.sql("select 1")
    processes = ["self", str(lake._command._idle[0]._process.pid)]
    pa.default_memory_pool().release_unused()
    most = [0, 0]
    for _ in lake.batches(query):
        pages = [int(Path("/proc", process, "statm").read_text().split()[1]) for process in processes]
        most = [max(pair) for pair in zip(most, pages)]
    return " and ".join(f"{pages * 4096 / 1e6:.0f} MB" for pages in most)


def main() -> None:
    warnings.simplefilter("ignore", myolake.MyolakeWarning)
    with tempfile.TemporaryDirectory() as name, myolake.open(Path(name, "home")) as lake:
        store(lake, Path(name), "long", 200, 14)
        store(lake, Path(name), "band", 1000, 1)
        lake.command("maintain")
        for times in 1, 8:
            memory = resident(lake, " union all ".join([FEATURES] * times))
            print(f"Batches of {times} million rows: Python and the command hold at most {memory}")
        print(f"A second query: {seconds(lambda: lake.sql('select count(*) from recordings')):.2f} s")
        own = seconds(lambda: arrays(lake.sql(FEATURES)))
        files = live_files(lake)
        bare = seconds(lambda: arrays(duckdb.execute(FEATURES.replace("features", "read_parquet(?)"), [files]).to_arrow_table()))
        print(f"A million feature rows to NumPy: {own:.2f} s; DuckDB's Python {bare:.2f} s; {own / bare:.2f} times (target 1.5)")
        print(f"An hour of a band's samples: {seconds(lambda: lake.samples('band')):.2f} s (target 2)")
        view = seconds(lambda: lake.sql("select sum(list_sum(channels)) from samples where subject = 'band'"))
        print(f"The view samples: {28.8 / view:.1f} M values/s")


def live_files(lake: myolake.Lake) -> list[str]:
    table = SqlCatalog("myolake", uri=f"sqlite:///{lake.home}/lake/catalog.db").load_table("myolake.features")
    return [task.file.file_path.removeprefix("file:") for task in table.scan("subject = 'long'").plan_files()]


if __name__ == "__main__":
    main()
