"""The one task of a part of the page that is still wanted."""

import asyncio
from collections.abc import Coroutine
from typing import Any

from nicegui import background_tasks


class Latest:
    """A newer task cancels the older one."""

    def __init__(self) -> None:
        self._task: asyncio.Task[Any] | None = None

    def cancel(self) -> None:
        if self._task:
            self._task.cancel()

    def start(self, work: Coroutine[Any, Any, None]) -> None:
        self.cancel()
        self._task = background_tasks.create(work)
