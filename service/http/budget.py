"""Stops a computation in a web thread that outruns its estimate, so that it can become a job instead.

The maths cannot be asked to look at a clock everywhere. So a watcher raises an exception inside the computing thread,
as Ctrl-C does in the main one. Only pure computation may run this way: nothing that holds a lock or a connection.
"""

import contextvars
import ctypes
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import TypeVar

T = TypeVar("T")

_LOOK_SECONDS = 0.05


class OverBudget(BaseException):
    """It is no `Exception`, so that nothing in the computation takes it for its own."""


def _own_clock() -> Callable[[], float]:
    """This thread's CPU time, as another can read it. Where there is no such clock, the wall's."""
    if not hasattr(time, "pthread_getcpuclockid"):
        return time.monotonic
    return partial(time.clock_gettime, time.pthread_getcpuclockid(threading.get_ident()))


def _raise_in(thread: int, error: type[BaseException] | None) -> None:
    """`None` withdraws one that has yet to strike."""
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(error) if error else None)


class Budget:
    """So much of this thread's CPU time, and so much time in all, from now."""

    def __init__(self, cpu_seconds: float, wall_seconds: float) -> None:
        self._clock, self._thread = _own_clock(), threading.get_ident()
        self._cpu_end, self._wall_end = self._clock() + cpu_seconds, time.monotonic() + wall_seconds

    def run(self, compute: Callable[[], T]) -> T:
        """Raises `OverBudget` if the budget runs out first."""
        done, turn, struck = threading.Lock(), threading.Lock(), list[bool]()

        def watch() -> None:
            while not done.acquire(timeout=_LOOK_SECONDS):
                if self._clock() > self._cpu_end or time.monotonic() > self._wall_end:
                    # The computing thread keeps its turn once it has finished, so nothing strikes after that.
                    if turn.acquire(blocking=False):
                        struck.append(True)
                        _raise_in(self._thread, OverBudget)
                        turn.release()
                    return

        done.acquire()
        threading.Thread(target=watch, daemon=True).start()
        try:
            # In a context of its own, so that whatever it was in the middle of setting does not outlast it.
            return contextvars.copy_context().run(compute)
        finally:
            try:
                turn.acquire()
            finally:
                done.release()
                if struck:
                    _raise_in(self._thread, None)
