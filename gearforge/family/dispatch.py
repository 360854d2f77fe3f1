"""Hands batches to workers a few at a time, and sees to it that every sample gets an answer."""

from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Executor, Future, wait

from gearforge.core.errors import BuildError, Finding
from gearforge.family.pool import Pool, cores
from gearforge.family.work import Batch, Done, Order, work

Answers = Generator[tuple[int, Done], None, None]
_FEW = 4  # batches that a dry run works out sooner than a worker starts


def _on_pool(waiting: deque[Batch], order: Order, jobs: int, timeout: float) -> Answers:
    """A batch that loses its worker is tried again sample by sample, so that only the guilty one fails."""
    running: dict[Future[dict[int, Done]], Batch] = {}
    with Pool(jobs, timeout) as pool:
        while waiting or running:
            while waiting and len(running) < 2 * jobs:
                batch = waiting.popleft()
                running[pool.submit(work, batch, order)] = batch
            for future in wait(running, 1, FIRST_COMPLETED).done:  # on Windows only a timed wait hears Ctrl-C
                batch = running.pop(future)
                try:
                    answers = future.result()
                except BuildError as error:
                    answers = dict.fromkeys(batch.designs, Done(error=str(error)))
                    if len(answers) > 1:
                        waiting.extendleft(reversed(batch.singly()))
                        continue
                yield from answers.items()


def _cause(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}".removesuffix(": ")


def _on_executor(
    waiting: deque[Batch], order: Order, executor: Executor, jobs: int, timeout: float
) -> Generator[tuple[int, Done], None, str]:
    """What the executor loses, or never gets to, is left in `waiting`. Returns the first cause of that."""
    running: dict[Future[dict[int, Done]], Batch] = {}
    lost, cause, usable = [], "", True
    try:
        while running or (waiting and usable):
            try:
                while waiting and usable and len(running) < 2 * jobs:
                    running[executor.submit(work, waiting[0], order)] = waiting[0]
                    waiting.popleft()
            except Exception as error:
                cause, usable = cause or _cause(error), False
                continue
            finished = wait(running, timeout, FIRST_COMPLETED).done
            if not finished:
                cause = cause or f"no answer in {timeout:g} s"
                break
            for future in finished:
                batch = running.pop(future)
                try:
                    answers = future.result()
                except (Exception, CancelledError) as error:
                    cause, usable = cause or _cause(error), usable and not isinstance(error, BrokenExecutor)
                    lost.append(batch)
                else:
                    yield from answers.items()
    finally:
        for future in running:
            future.cancel()
    waiting.extendleft([*lost, *running.values()])
    return cause


def dispatch(
    batches: Iterable[Batch],
    order: Order,
    executor: Executor | None,
    jobs: int | None,
    timeout: float,
    warn: Callable[[Finding], None],
) -> Answers:
    """Each sample's number and what became of it, as they finish.

    Another's executor can neither stop a call nor say which one killed it, so what it loses goes to our own workers.
    """
    waiting = deque(batches)
    if executor is not None:
        size = jobs or getattr(executor, "_max_workers", None) or cores()
        cause = yield from _on_executor(waiting, order, executor, size, timeout)
        if count := sum(len(batch.designs) for batch in waiting):
            message = f"The executor or cluster lost {count} of the samples ({cause[:200]}); this machine took them on."
            warn(Finding("executor", message))
        jobs = min(size, cores())
    elif order.dry_run and jobs is None and len(waiting) <= _FEW:
        while waiting:
            yield from work(waiting.popleft(), order).items()
    yield from _on_pool(waiting, order, jobs or cores(), timeout)
