"""Measures how well model_health finds the sessions in which a model has decayed. `benchmarks/run decay SET...` starts it.

A set is a folder with set.json and SUBJECT/SESSION.csv.gz, whose last columns are label, position and part.
Only each subject's first session keeps its labels.
"""

import csv
import gzip
import io
import json
import os
import subprocess
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path

JUDGED = """
with recalls as (
  select model, subject, session, avg((raw_class = t.label)::int) as recall
  from predictions join read_csv('{truth}', all_varchar = true) t using (subject, session)
  where first_sample + {half} >= t.since::bigint and first_sample + {half} < t.until::bigint group by model, subject, session, t.label
), scores as (select model, subject, session, avg(recall) as score from recalls group by all)
select name, count(*) filter (test_score - score > 0.15) as decayed,
  coalesce(list(100 * (test_score - estimated_score)) filter (test_score - score > 0.15), []) as decayed_falls,
  coalesce(list(100 * (test_score - estimated_score)) filter (test_score - score < 0.05), []) as sound_falls,
  count(*) filter (test_score - score > 0.15 and state = 'needs-calibration') as found,
  count(*) filter (test_score - score < 0.05) as sound,
  count(*) filter (test_score - score < 0.05 and state = 'needs-calibration') as alarms,
  round(100 * avg(abs(estimated_score - score)), 1) as error
from scores join model_health using (model, subject, session) group by name order by name desc
"""


def stage(source: Path, folder: Path) -> float:
    """Writes the recordings, their manifest and the later sessions' labels, and gives the rate."""
    facts = json.loads((source / "set.json").read_text())
    with (folder / "manifest.csv").open("w") as manifest, (folder / "truth.csv").open("w") as truth:
        print("file,subject,session,start", *facts, sep=",", file=manifest)
        print("subject,session,label,since,until", file=truth)
        for subject in sorted(path for path in source.iterdir() if path.is_dir()):
            for day, file in enumerate(sorted(subject.glob("*.csv.gz"))):
                head, *rows = [line.rsplit(",", 3) for line in gzip.decompress(file.read_bytes()).decode().splitlines()]
                name = f"{subject.name}-{day}.csv"
                (folder / name).write_text(head[0] + ",label\n" + "".join(f"{row[0]},{'' if day else row[1]}\n" for row in rows))
                print(name, subject.name, day, f"{date(2026, 1, 1) + timedelta(day)}T09:00:00Z", *facts.values(), sep=",", file=manifest)
                starts = [i for i in range(len(rows)) if i == 0 or rows[i][1] != rows[i - 1][1]]
                for since, until in zip(starts, [*starts[1:], len(rows)]):
                    if day and rows[since][1]:
                        print(subject.name, day, rows[since][1], since, until, sep=",", file=truth)
    return float(facts["rate"])


def measure(source: Path, folder: Path) -> None:
    def call(*words: object) -> str:
        command = [os.environ["MYOLAKE"], *map(str, words), "--home", str(folder / "home")]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode:
            sys.exit(done.stderr)
        return done.stdout

    rate = stage(source, folder)
    call("run", "--manifest", folder / "manifest.csv")
    for name, flags in ("plain", []), ("corrected", ["--corrected"]):
        call("dataset", "create", name, *flags)
        call("train", name, "--promote")
        call("predict", name)
    query = JUDGED.format(truth=folder / "truth.csv", half=round(rate / 10))
    for row in csv.DictReader(io.StringIO(call("sql", query, "--format", "csv"))):
        line = "{name}: finds {found} of {decayed} decayed sessions, alarms on {alarms} of {sound} sound ones, and is off by {error} points"
        print(source.name, line.format(**row))
        for points in range(4, 13):
            found, alarms = (sum((fall or 0) > points for fall in json.loads(row[kind])) for kind in ("decayed_falls", "sound_falls"))
            print(f"  with a threshold of {points} points: {found} found, {alarms} alarms")


if __name__ == "__main__":
    for given in sys.argv[1:]:
        with tempfile.TemporaryDirectory() as scratch:
            measure(Path(given), Path(scratch))
