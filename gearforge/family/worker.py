"""A worker process: reads pickled calls from standard input, and writes what they return to standard output."""

import gc
import itertools
import os
import pickle
import queue
import shutil
import signal
import sys
import threading
from _thread import interrupt_main
from typing import Any, BinaryIO


class _Interrupted(BaseException):
    """The parent no longer wants the answer."""


class _Calls:
    """Counts them, so that an interruption ends only the call that it was meant for."""

    def __init__(self) -> None:
        self.waiting: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self.received = self.running = self.unwanted = 0
        signal.signal(signal.SIGINT, self._interrupt)

    def _interrupt(self, *_: object) -> None:
        if self.running and self.running == self.unwanted:
            self.running = 0
            raise _Interrupted

    def answer(self, number: int) -> Any:
        """What the next call returns, or None if it is interrupted."""
        function, arguments = pickle.loads(self.waiting.get())
        try:
            self.running = number
            result = function(*arguments)
            self.running = 0
        except _Interrupted:
            return None
        return result


def _listen(pipe: BinaryIO, calls: _Calls, scratch: str) -> None:
    """Passes calls on. When the pipe closes the parent is gone, and the worker goes too, even in mid-call."""
    try:
        while True:
            if (call := pickle.load(pipe)) is None:
                calls.unwanted = calls.received
                interrupt_main()
            else:
                calls.received += 1
                calls.waiting.put(call)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        if sys.platform != "win32":
            os.killpg(os.getpid(), signal.SIGKILL)  # with the slicer, if one is running
        os._exit(0)


def main(scratch: str) -> None:
    pipe, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # the kernel prints
    calls = _Calls()
    threading.Thread(target=_listen, args=(pipe, calls, scratch), daemon=True).start()
    for number in itertools.count(1):
        pickle.dump(calls.answer(number), answers)
        answers.flush()
        gc.collect()  # trimesh's meshes refer to themselves, and would pile up
        if number == 1:
            gc.freeze()  # what has been imported need not be searched again


if __name__ == "__main__":
    main(sys.argv[1])
