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
from typing import Any, BinaryIO


def _listen(calls: BinaryIO, waiting: "queue.SimpleQueue[bytes]", scratch: str) -> None:
    """Passes calls on. When the pipe closes the parent is gone, and the worker goes too, even in mid-call."""
    try:
        while True:
            waiting.put(pickle.load(calls))
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        if sys.platform != "win32":
            os.killpg(os.getpid(), signal.SIGKILL)  # with the slicer, if one is running
        os._exit(0)


def _answer(call: bytes) -> Any:
    function, arguments = pickle.loads(call)
    return function(*arguments)


def main(scratch: str) -> None:
    calls, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # the kernel prints
    waiting: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(calls, waiting, scratch), daemon=True).start()
    for number in itertools.count():
        pickle.dump(_answer(waiting.get()), answers)
        answers.flush()
        gc.collect()  # trimesh's meshes refer to themselves, and would pile up
        if number == 0:
            gc.freeze()  # what has been imported need not be searched again


if __name__ == "__main__":
    main(sys.argv[1])
