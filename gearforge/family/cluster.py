"""A Dask cluster as an executor."""

import logging
import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, InvalidStateError
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from importlib.metadata import version
from typing import Any

from gearforge.core.errors import BuildError, DesignError

_PATIENCE = 10  # seconds for the scheduler to answer, and for a first worker to join
_GLANCE = 0.2  # seconds between two looks at the connection
_LOGGERS = ("distributed", "tornado", "asyncio", "concurrent.futures")  # where Dask tells of a lost connection


class _WatchedExecutor(Executor):
    """A client's executor that breaks as soon as its scheduler is lost.

    Dask's own goes on taking calls while it tries to reconnect, and leaves some of them without an answer.
    """

    def __init__(self, client: Any) -> None:
        self._client, self._executor = client, client.get_executor(pure=False)
        self._pending: set[Future[Any]] = set()
        self._ended = threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def _watch(self) -> None:
        while not self._ended.wait(_GLANCE):
            if self._client.status != "running":
                for answer in self._pending.copy():
                    with suppress(InvalidStateError):  # it was answered or cancelled meanwhile
                        answer.set_exception(self._loss())

    def _loss(self) -> BrokenExecutor:
        return BrokenExecutor("the connection to the scheduler was lost")

    def _pass_on(self, answer: Future[Any], call: Future[Any]) -> None:
        with suppress(InvalidStateError):
            try:
                answer.set_result(call.result())
            except (Exception, CancelledError) as error:
                answer.set_exception(error if self._client.status == "running" else self._loss())

    def submit(self, function: Callable[..., Any], /, *arguments: Any) -> Future[Any]:  # type: ignore[override]
        if self._client.status != "running":
            raise self._loss()
        answer: Future[Any] = Future()
        self._pending.add(answer)
        answer.add_done_callback(self._pending.discard)
        self._executor.submit(function, *arguments).add_done_callback(partial(self._pass_on, answer))
        return answer

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        """Closes the client, upon which a scheduler that still runs drops its calls."""
        self._ended.set()
        with suppress(Exception):  # a scheduler that is gone cannot be told, and the samples do not depend on it
            self._client.close(timeout=_PATIENCE)


@contextmanager
def _without_dask_logs() -> Iterator[None]:
    """Keeps Dask's tracebacks out of the terminal, where a warning tells what it lost. GEARFORGE_DEBUG shows them."""
    with ExitStack() as stack:
        if not os.environ.get("GEARFORGE_DEBUG"):
            known = list(logging.root.manager.loggerDict)
            for name in (*_LOGGERS, *(name for name in known if name.startswith(_LOGGERS))):
                logger = logging.getLogger(name)
                stack.callback(logger.setLevel, logger.level)
                logger.setLevel(logging.CRITICAL + 1)
        yield


def _threads(client: Any, address: str) -> int:
    """The number of threads of the cluster's workers, all of which must have this version of gearforge."""
    try:
        client.wait_for_workers(1, timeout=_PATIENCE)
        versions, threads = client.run(version, "gearforge", on_error="return"), sum(client.nthreads().values())
    except TimeoutError:
        raise BuildError(f"--scheduler: {address} has no workers; start some with `dask worker`.") from None
    except (OSError, RuntimeError, AttributeError, CancelledError):  # a closed client has no scheduler attribute left
        raise BuildError(f"--scheduler: {address} has stopped answering. Check that `dask scheduler` runs.") from None
    own = version("gearforge")
    for worker, found in versions.items():
        if found != own:
            raise BuildError(f"--scheduler: the worker {worker} lacks gearforge {own}; install that version on it.")
    return threads


@contextmanager
def cluster(address: str) -> Iterator[tuple[Executor, int]]:
    """The executor of the scheduler at `address`, and the number of samples that it can build at once."""
    try:
        from distributed import Client
        from distributed.comm import parse_address, parse_host_port
    except ImportError:
        raise DesignError('--scheduler needs Dask: pip install "dask[distributed]", or leave it out.') from None
    with _without_dask_logs():
        try:
            if not parse_host_port(parse_address(address)[1])[0]:
                raise ValueError("it names no host")
            client = Client(address, timeout=_PATIENCE, set_as_default=False)
        except ValueError as error:
            raise DesignError(f"--scheduler: {address!r} is no address ({error}); write tcp://HOST:PORT.") from None
        except (OSError, RuntimeError):
            raise BuildError(f"--scheduler: nothing answers at {address}. Check that `dask scheduler` runs.") from None
        with _WatchedExecutor(client) as executor:
            yield executor, _threads(client, address)
