"""PythonTest runs these, with the command in $MYOLAKE and a service on the home in $MYOLAKE_HOME."""

import os
import signal
import subprocess
import sys
import time
import unittest
import warnings
from datetime import date, datetime, timedelta, timezone
from pathlib import Path

import myolake
import numpy as np
import pyarrow as pa

START = datetime(2026, 3, 1, 9, tzinfo=timezone.utc)
SUBJECT = "O'Neil -1"
RANDOM = np.random.default_rng(1)
LABELS = [f"g{i // 2000 % 2}" for i in range(50_000)]
VALUES = RANDOM.normal(size=(50_000, 3)) * [[1 + 4 * int(label[1])] for label in LABELS]
VALUES[20_000:20_010, 1] = np.nan
VALUES[30_000:30_500] = np.nan
lake = myolake.open()


def setUpModule():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", myolake.MyolakeWarning)
        facts = dict(session="1", recording="r", rate=1000, unit="mV", channels=["a", "b", "c"], start=START)
        assert lake.add(VALUES, subject=SUBJECT, labels=LABELS, **facts)["stored"] == 1
        lake.command("dataset", "create", "all", "--features", "mav,rms", "--split", "time")


def tearDownModule():
    lake.close()


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().split(")")[-1].split()[0] != "Z"
    except OSError:
        return False


class Queries(unittest.TestCase):
    def test_types_are_kept(self):
        table = lake.sql("select rms, start_time, channel_flags from current_features where subject = ? order by first_sample", [SUBJECT])
        self.assertEqual(table.schema.field("rms").type.value_type, pa.float32())
        self.assertTrue(pa.types.is_map(table.schema.field("channel_flags").type))
        self.assertEqual(table["start_time"][0].as_py(), START)
        self.assertEqual(lake.sql("select 1 as one where false").column_names, ["one"])

    def test_parameters_stay_values(self):
        values = ["'; drop table x; --", -3, 0.1, None, True, START, date(2026, 3, 1), b"\0'", ["a", "?"], float("inf"), "a\0\\"]
        row = lake.sql("select " + ", ".join(f"? as c{i}" for i in range(len(values))) + " /* ? /* ? */ ? */ -- ?", values)
        self.assertEqual(list(row.to_pylist()[0].values()), values)
        self.assertEqual(lake.sql("select 1-$n as a, '$n?' as b, $$?$$ as c", {"n": -2}).to_pylist(), [{"a": 3, "b": "$n?", "c": "?"}])

    def test_batches_have_their_size_and_other_calls_work_between_them(self):
        sizes = []
        for batch in lake.batches("from range(250000)", size=100_000):
            sizes.append(len(batch) * lake.sql("select 1 as n")["n"][0].as_py())
        self.assertEqual(sizes, [100_000, 100_000, 50_000])

    def test_an_error_has_the_commands_message_also_after_some_rows(self):
        with self.assertRaisesRegex(myolake.MyolakeError, "nowhere"):
            lake.sql("from nowhere")
        with self.assertRaisesRegex(myolake.MyolakeError, "too far"):
            lake.sql("select if(range < 2000000, range, error('too far')) from range(3000000)")
        with self.assertRaisesRegex(myolake.MyolakeError, "Missing parameter 2"):
            lake.sql("select ?, ?", [1])

    def test_warnings_reach_the_caller(self):
        with self.assertWarnsRegex(myolake.MyolakeWarning, r"rms\[0\] is null") as caught:
            lake.sql("select rms[0] from current_features limit 1")
        self.assertEqual(caught.filename, __file__)


class Samples(unittest.TestCase):
    def test_what_is_added_comes_back_bit_for_bit(self):
        samples = lake.samples(subject=SUBJECT, session="1", recording="r")
        np.testing.assert_array_equal(samples, VALUES)
        self.assertEqual((samples.rate, samples.unit, samples.channels, samples.start_time), (1000, "mV", ["a", "b", "c"], START))
        self.assertEqual(samples.gaps, [(0, 30_000, 30_500), (1, 20_000, 20_010), (1, 30_000, 30_500), (2, 30_000, 30_500)])
        self.assertIs(type(samples[5:] * 2), np.ndarray)

    def test_a_span_by_number_length_or_time(self):
        for start, end in (9_990, 20_005), (timedelta(seconds=9.99), START + timedelta(seconds=20.0041)):
            span = lake.samples(SUBJECT, start=start, end=end)
            np.testing.assert_array_equal(span, VALUES[9_990:20_005])
            self.assertEqual((span.first_sample, span.start_time), (9_990, START + timedelta(seconds=9.99)))
        self.assertEqual(lake.samples(SUBJECT, start=49_999, end=60_000).shape, (1, 3))
        self.assertEqual(lake.samples(SUBJECT, start=70_000).shape, (0, 3))

    def test_sql_gives_the_same_span(self):
        span = [START + timedelta(seconds=19.99), START + timedelta(seconds=20.02)]
        rows = lake.sql("select channels from samples_between(?, ?) where subject = ? order by sample", [*span, SUBJECT])
        np.testing.assert_array_equal(np.array(rows["channels"].to_pylist(), float), VALUES[19_990:20_020])

    def test_a_channel_that_would_be_taken_for_a_time_is_refused(self):
        with self.assertRaisesRegex(ValueError, "other names"):
            lake.add(np.ones((500, 2)), subject="q", session="1", recording="r", rate=1000, channels=["time", "x"])


class Datasets(unittest.TestCase):
    def test_its_arrays_and_raw_windows_agree(self):
        data = lake.dataset("all")
        self.assertEqual((data.X.shape[1], data.columns[3], data.classes, set(data.groups)), (6, "rms_1", ["g0", "g1"], {SUBJECT}))
        self.assertGreater(np.mean((data.X[data.test, 3] > 2.5) == data.y[data.test]), 0.99)
        batches = list(data.windows(100, data.train))
        rows = np.concatenate([batch.rows for batch in batches])
        np.testing.assert_array_equal(rows, data.split[0][0])
        expected = [VALUES[first : first + 200].T for first in data.table["first_sample"].to_numpy()[rows]]
        np.testing.assert_array_equal(np.concatenate([batch.X for batch in batches]), np.float32(expected))


class Processes(unittest.TestCase):
    def test_live_windows_come_from_the_moment_of_the_call(self):
        file = lake.home / "live.csv"
        np.savetxt(file, VALUES[:1000], delimiter=",")
        with lake.live("ward") as windows:
            lake.command("agent", "--replay", file, "--rate", 1000, "--study", "ward", "--subject", "w", "--speed", "max")
            self.assertEqual([next(windows)["first_sample"] for _ in range(3)], [0, 50, 100])

    @unittest.skipUnless(sys.platform == "linux", "reads /proc")
    def test_neither_ctrl_c_nor_a_kill_leaves_a_process(self):
        script = "import myolake; lake = myolake.open(); lake.sql('select 1'); print(lake._command._idle[0]._process.pid, flush=True)\n"
        script += "lake.sql('select sum(hash(range)) from range(1000000000000)')"
        for sign in signal.SIGINT, signal.SIGKILL:
            # A program that is started in the background would otherwise ignore SIGINT.
            start = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
            with subprocess.Popen([sys.executable, "-c", start + script], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as user:
                worker = int(user.stdout.readline())
                os.kill(user.pid, sign)
            deadline = time.monotonic() + 60
            while is_running(worker) and time.monotonic() < deadline:
                time.sleep(0.05)
            self.assertFalse(is_running(worker))


class WithoutJava(unittest.TestCase):
    def test_the_manuals_code_reads_the_tables_with_pyiceberg_and_polars(self):
        page = (Path(__file__).parents[2] / "docs/python.md").read_text()
        code = page.split("## Without Java")[1].split("```python")[1].split("```")[0]
        found = {}
        exec(code.replace("/data/study", str(lake.home)).replace("p01", SUBJECT), found)
        count = lake.sql("select count(*) as n from current_features where subject = ?", [SUBJECT])["n"][0].as_py()
        self.assertEqual((len(found["arrow"]), found["means"]["windows"].sum()), (count, count))
