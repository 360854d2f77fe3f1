"""A warm worker that the page waits for without blocking. It may crash or hang, and is then started again."""

import asyncio
import pickle
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import Any

from gearforge.core.errors import BuildError
from gearforge.design.model import Model
from gearforge.family.pool import Overran, Worker
from gearforge.ui import work

TIMEOUT = 300.0
"""Seconds after which a job counts as hung."""
_PATIENCE, _ASKING = 2.0, 0.02  # seconds for which a job is asked to give up, and between two such requests


class WarmWorker:
    """Does one job at a time. When the task that waits for a job is cancelled, so is the job."""

    def __init__(self, timeout: float = TIMEOUT) -> None:
        self._timeout, self._turn, self._is_stopped = timeout, asyncio.Lock(), False
        self._worker: Worker | None = None
        self._readying: asyncio.Task[None] | None = None  # that must be done before the next job

    @property
    def _is_lost(self) -> bool:
        return not self._worker or self._worker.process.poll() is not None

    def _call(self, function: Callable[..., Any], *arguments: Any) -> "asyncio.Task[Any]":
        assert self._worker
        return asyncio.create_task(
            asyncio.to_thread(self._worker.call, pickle.dumps((function, arguments)), self._timeout)
        )

    async def _ready(self, unwanted: "asyncio.Task[Any] | None") -> None:
        """Ends a job that is still running, and warms a new worker if this one is lost."""
        if unwanted and (worker := self._worker):
            deadline = monotonic() + _PATIENCE
            while not unwanted.done():
                (worker.interrupt if monotonic() < deadline else worker.kill)()
                await asyncio.wait([unwanted], timeout=_ASKING)
            if unwanted.exception() or monotonic() >= deadline:
                self._close()
        if self._is_lost and not self._is_stopped:
            self._close()
            with suppress(BuildError):  # which the next job meets again, and reports
                self._worker = Worker()
                await self._call(work.warm_up)

    def start(self, unwanted: "asyncio.Task[Any] | None" = None) -> "asyncio.Task[None]":
        """Gets ready for the next job, in the background."""
        if not self._readying or self._readying.done():
            self._readying = asyncio.create_task(self._ready(unwanted))
        return self._readying

    async def run(self, job: Callable[..., Any], model: type[Model], *arguments: Any) -> Any:
        """As `work.attempt`. A worker that is lost gives a Remark too."""
        async with self._turn:
            if self._readying:
                await asyncio.shield(self._readying)
            if self._is_lost:
                await asyncio.shield(self.start())
            if not self._worker:
                return work.Remark("No process could be started to build this; close other programs.", is_refusal=True)
            call = self._call(work.attempt, job, model, *arguments)
            try:
                return await asyncio.shield(call)
            except asyncio.CancelledError:
                self.start(call)
                raise
            except BuildError as error:
                self.start()
                late = f"This was given up after {self._timeout:g} s. Try a smaller design, or use the command."
                died = (
                    "The process that was building this has died. Try again; if memory ran out, with a smaller design."
                )
                return work.Remark(late if isinstance(error, Overran) else died, is_refusal=True)

    def stop(self) -> None:
        """Ends the worker for good, whatever it is doing."""
        self._is_stopped = True
        self._close()

    def _close(self) -> None:
        if worker := self._worker:
            self._worker = None
            worker.close()
