"""Processes of the command, which stay for further calls. ServeCommand describes the protocol."""

from __future__ import annotations

import contextlib
import io
import json
import os
import shutil
import signal
import struct
import subprocess
import sys
import tempfile
import threading
import warnings
import weakref
from collections.abc import Iterator, Sequence
from typing import IO, Any, cast

VERSION = b"1"


class MyolakeError(RuntimeError):
    """A command has failed. The text is its message."""

    def __init__(self, message: str, status: int = 1) -> None:
        super().__init__(message)
        self.status = status
        """Its exit code: 2 for a wrong call, else 1."""


class MyolakeWarning(UserWarning):
    """A command's warning."""


def _end(process: subprocess.Popen[bytes], log: IO[bytes], owner: int) -> None:
    if os.getpid() != owner:
        return  # A forked child must not end its parent's.
    if process.poll() is None and sys.platform != "win32":
        # The group also has the launcher's build, and whatever a wrapper has started.
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    for pipe in process.stdin, process.stdout, log:
        with contextlib.suppress(OSError):
            cast(IO[bytes], pipe).close()
    process.wait()


class Worker:
    """One process, which runs one command at a time. It ends when this program does."""

    def __init__(self) -> None:
        command = os.environ.get("MYOLAKE") or shutil.which("myolake")
        if not command:
            raise MyolakeError("Cannot find the command: put myolake on the PATH, or its path into $MYOLAKE")
        self._log = tempfile.TemporaryFile()
        try:
            # In a session of its own, Ctrl-C at a prompt leaves an idle one alone.
            self._process = subprocess.Popen(
                [command, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._log, start_new_session=True
            )
        except OSError as error:
            self._log.close()
            raise MyolakeError(f"Cannot start {command}: {error.strerror}") from error
        self.end = weakref.finalize(self, _end, self._process, self._log, os.getpid())
        self.output = cast(io.BufferedReader, self._process.stdout)
        if sys.platform == "linux":
            import fcntl

            with contextlib.suppress(OSError, AttributeError):
                fcntl.fcntl(self.output, fcntl.F_SETPIPE_SZ, 1 << 20)
        try:
            kind, length = self.header()
            if kind != b"V" or self.exactly(length) != VERSION:
                raise MyolakeError(f"Cannot use {command}: it is of another version than this package")
        except BaseException:
            self.end()
            raise

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def send(self, words: Sequence[str]) -> None:
        requests = cast(IO[bytes], self._process.stdin)
        try:
            requests.write(json.dumps(list(words)).encode() + b"\n")
            requests.flush()
        except BrokenPipeError:
            raise self.death() from None

    def header(self) -> tuple[bytes, int]:
        return cast("tuple[bytes, int]", struct.unpack(">ci", self.exactly(5)))

    def exactly(self, length: int) -> bytes:
        data = self.output.read(length)
        if len(data) < length:
            raise self.death()
        return data

    def death(self) -> MyolakeError:
        self._log.seek(0)
        said = self._log.read().decode(errors="replace").strip()[-2000:]
        return MyolakeError("The command has ended before it answered" + (": " + said if said else ""))


class Answer(io.RawIOBase):
    """A command's standard output. It ends only if the command has succeeded; otherwise reading raises its error."""

    def __init__(self, worker: Worker) -> None:
        self._worker = worker
        self._left = 0
        self._said = b""
        self.status: int | None = None

    def readable(self) -> bool:
        return True

    def step(self) -> None:
        """Waits for the next frame."""
        kind, length = self._worker.header()
        if kind == b"D":
            self._left = length
        elif kind == b"M":
            self._said += self._worker.exactly(length)
        else:
            self.status = int(self._worker.exactly(length))
            self._finish()

    def has_said(self, words: str) -> bool:
        return words.encode() in self._said

    def _finish(self) -> None:
        lines = self._said.decode(errors="replace").splitlines()
        for line in lines:
            if line.startswith("warning: "):
                warnings.warn(line.removeprefix("warning: "), MyolakeWarning, stacklevel=_outside())
        if self.status:
            rest = [line.removeprefix("error: ") for line in lines if not line.startswith(("warning: ", "See myolake "))]
            raise MyolakeError("\n".join(rest), self.status)

    def readinto(self, buffer: Any) -> int:
        while not self._left and self.status is None:
            self.step()
        view = memoryview(buffer)[: self._left]
        if view and self._worker.output.readinto(view) != len(view):
            raise self._worker.death()
        self._left -= len(view)
        return len(view)


def _outside() -> int:
    """How many calls up the user's own code is."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(("myolake", "contextlib", "pyarrow")):
        level, frame = level + 1, frame.f_back
    return level


class Command:
    """Runs commands on one home. A call that comes while another's answer is being read gets a process of its own."""

    def __init__(self, flags: Sequence[str]) -> None:
        self._flags = list(flags)
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._owner = os.getpid()
        self._lock = threading.Lock()

    def _take(self) -> Worker:
        with self._lock:
            if self._owner != os.getpid():
                self._idle, self._busy, self._owner = [], set(), os.getpid()
            self._idle = [worker for worker in self._idle if worker.is_alive()]
            worker = self._idle.pop() if self._idle else None
        worker = worker or Worker()
        self._busy.add(worker)
        return worker

    @contextlib.contextmanager
    def call(self, *words: str) -> Iterator[Answer]:
        """Gives a command's output. If that is left unread, as by Ctrl-C, the command is killed."""
        worker = self._take()
        answer = Answer(worker)
        try:
            worker.send([*self._flags, *words])
            yield answer
        finally:
            self._busy.discard(worker)
            if answer.status is None:
                worker.end()
            else:
                self._idle.append(worker)

    def text(self, *words: str) -> str:
        with self.call(*words) as answer:
            return answer.readall().decode()

    def close(self) -> None:
        workers, self._idle = [*self._idle, *self._busy], []
        for worker in workers:
            worker.end()
