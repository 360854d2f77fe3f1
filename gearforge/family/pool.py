"""Worker processes on this machine, any one of which may crash or hang without harm to the others.

ProcessPoolExecutor will not do: one death breaks the whole pool, a call cannot be stopped, and its workers run the
user's script again unless that is guarded.
"""

import os
import pickle
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any

from gearforge.core.dialect import flag
from gearforge.core.errors import BuildError

# One thread each, or the workers' numerical libraries fight for the cores.
_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def cores() -> int:
    """How many this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Overran(BuildError):
    """A call has taken too long, and its worker has been ended."""


class Worker:
    """One process, with a scratch folder that goes when it does."""

    def __init__(self) -> None:
        self.scratch = tempfile.mkdtemp(prefix="gearforge-worker-")
        self._writing = threading.Lock()
        settings = dict.fromkeys(_THREADS, "1") | dict.fromkeys(("TMPDIR", "TEMP", "TMP"), self.scratch)
        try:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", "gearforge.family.worker", self.scratch],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=None if os.environ.get("GEARFORGE_DEBUG") else subprocess.DEVNULL,
                env={**os.environ, **settings, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
                start_new_session=True,  # Ctrl-C is for the parent, which ends the workers
            )
        except OSError as error:
            shutil.rmtree(self.scratch, ignore_errors=True)
            raise BuildError(f"A worker could not be started: {error.strerror}. Lower {flag('jobs')}.") from None

    def call(self, message: bytes, timeout: float) -> Any:
        """What a pickled function and its arguments return. Raises BuildError if the worker dies or overruns."""
        assert self.process.stdin and self.process.stdout
        late = threading.Event()

        def give_up() -> None:
            late.set()
            self.kill()

        timer = threading.Timer(timeout, give_up)
        timer.daemon = True
        timer.start()
        try:
            with self._writing:
                pickle.dump(message, self.process.stdin)
                self.process.stdin.flush()
            return pickle.load(self.process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(1)  # for its own status
            self.close()
        finally:
            timer.cancel()
        if late.is_set():
            raise Overran(f"It was stopped after {timeout:g} s. If it is only slow, raise {flag('timeout')}.")
        status = self.process.returncode
        how = f"status {status}" if status >= 0 else f"signal {-status}"
        raise BuildError(f"Its worker died with {how}. Run again; if memory ran out, with fewer {flag('jobs')}.")

    def interrupt(self) -> None:
        """Asks it to give up the call that it is in, which then returns None. It may be too busy to hear."""
        assert self.process.stdin
        if self._writing.acquire(blocking=False):
            with suppress(OSError, ValueError):  # it has ended
                pickle.dump(None, self.process.stdin)
                self.process.stdin.flush()
            self._writing.release()

    def kill(self) -> None:
        with suppress(OSError):
            if sys.platform != "win32" and self.process.returncode is None:
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.kill()

    def close(self) -> None:
        self.kill()
        self.process.wait()
        for pipe in filter(None, (self.process.stdin, self.process.stdout)):
            with suppress(OSError):
                pipe.close()
        shutil.rmtree(self.scratch, ignore_errors=True)


class Pool(Executor):
    """Up to `size` workers, started when they are needed. A call whose worker dies or overruns raises BuildError."""

    def __init__(self, size: int, timeout: float) -> None:
        self._threads, self._timeout = ThreadPoolExecutor(size), timeout
        self._workers: dict[int, Worker] = {}  # by the thread that waits on it
        self._lock, self._open = threading.Lock(), True

    def _call(self, message: bytes) -> Any:
        with self._lock:
            if not self._open:
                raise BuildError("The run was stopped.")
            worker = self._workers.get(threading.get_ident())
            if worker is None or worker.process.poll() is not None:
                if worker:
                    worker.close()
                worker = self._workers[threading.get_ident()] = Worker()
        return worker.call(message, self._timeout)

    def submit(self, function: Callable[..., Any], /, *arguments: Any) -> Future[Any]:  # type: ignore[override]
        return self._threads.submit(self._call, pickle.dumps((function, arguments)))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        """Ends every worker at once, whatever it is doing."""
        with self._lock:
            self._open = False
        for worker in self._workers.values():
            worker.kill()
        self._threads.shutdown(cancel_futures=True)
        for worker in self._workers.values():
            worker.close()
