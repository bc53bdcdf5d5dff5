"""One worker in a process of its own, since native solvers cannot be interrupted and may crash."""

import ctypes
import multiprocessing
import os
import signal
import sys
import threading
import time
import traceback
from contextlib import suppress
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any

from solver.channel import Channel, Rank, Worker
from solver.kind import choose_kind
from solver.messages import InputError
from solver.plant import Plant
from solver.result import Evaluation, Options


@dataclass(frozen=True)
class Job:
    worker: Worker
    plant: Plant
    options: Options
    start: Any
    deadline: float  # By the wall clock, which processes share on every system.
    best: tuple[Rank, Evaluation[Any]] | None


class Child:
    """The supervisor's end. Only `receive` can block, and only while an event is in transit."""

    def __init__(self, job: Job, low_priority: bool) -> None:
        context = multiprocessing.get_context("spawn")
        self.events, events_out = context.Pipe(duplex=False)
        orders_in, self._orders = context.Pipe(duplex=False)
        arguments = orders_in, events_out, low_priority
        self._process = context.Process(target=_work, args=arguments, daemon=True)
        self._process.start()
        events_out.close()
        orders_in.close()
        self._outbox: SimpleQueue[Any] = SimpleQueue()
        threading.Thread(target=self._post, args=(job,), daemon=True).start()

    def offer(self, best: tuple[Rank, Evaluation[Any]]) -> None:
        self._outbox.put(best)

    def receive(self) -> tuple[str, Any]:
        try:
            return self.events.recv()
        except (EOFError, OSError):
            return "died", f"Exit code {self._process.exitcode}."

    def close(self) -> None:
        self._process.kill()
        self._process.join()
        self._outbox.put(None)
        self.events.close()

    def _post(self, order: Any) -> None:
        with suppress(OSError), self._orders:
            while order is not None:
                self._orders.send(order)
                order = self._outbox.get()
                while order is not None and not self._outbox.empty():
                    order = self._outbox.get()  # Only the latest best plan matters.


def _work(orders: Any, events: Any, low_priority: bool) -> None:
    if low_priority:
        _lower_priority()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the supervisor's to handle.
    # Native solvers print, and standard output belongs to the JSON result.
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    sending = threading.Lock()

    def send(event: tuple[str, Any]) -> None:
        try:
            with sending:
                events.send(event)
        except OSError:
            os._exit(0)

    try:
        job: Job = orders.recv()
        evaluate = choose_kind(job.plant, job.options.kind).evaluate
        seconds = job.deadline - time.time()
        channel = Channel(job.plant, job.options, evaluate, job.start, seconds, send)
        if job.best is not None:
            channel.adopt(*job.best)
        threading.Thread(target=_follow, args=(orders, channel), daemon=True).start()
        job.worker(channel)
    except InputError as error:
        send(("refused", error))
    except Exception:
        send(("died", traceback.format_exc()))
    else:
        send(("done", None))


def _lower_priority() -> None:
    if sys.platform == "win32":
        this_process, below_normal = ctypes.c_void_p(-1), 0x4000
        ctypes.windll.kernel32.SetPriorityClass(this_process, below_normal)
    else:
        with suppress(OSError):
            os.nice(10)


def _follow(orders: Any, channel: Channel) -> None:
    """Take in the others' plans, and end this process if the supervisor has gone."""
    with suppress(EOFError, OSError):
        while True:
            channel.adopt(*orders.recv())
    os._exit(0)
