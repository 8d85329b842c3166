import os
import sys

import pytest

from gazebox.workers import pipe
from gazebox.workers.pipe import Closed, Link, ThreadedLink
from gazebox.workers.worker import Worker
from support.devices.pi_models import wait_for

# A worker as Windows would run it: with no select on pipes, no SIGHUP and no scheduler.
ECHO = """
import os, select, signal, sys
from gazebox.workers import pipe
sys.platform = "win32"
del select.select, signal.SIGHUP, os.sched_setscheduler, os.set_blocking
def job(link, config):
    link.send({"config": config})
    link.send({"remember": {"n": 2}})
    while not (orders := link.receive(1)):
        pass
    if orders[0]["crash"]:
        os._exit(1)
    raise pipe.Problem("told to")
pipe.work(job, priority=40)
"""


@pytest.mark.parametrize("kind", [Link, ThreadedLink])
def test_a_link_keeps_order_never_blocks_and_ends_with_its_other_end(kind):
    there, back = os.pipe(), os.pipe()
    near, far = kind(back[0], there[1]), kind(there[0], back[1])
    assert far.receive(0) == []
    for n in range(2000):
        near.send({"n": n, "ballast": "x" * 1000})
    near.close(0)
    heard = []
    with pytest.raises(Closed):
        while True:
            heard += [message["n"] for message in far.receive(60)]
    far.close()
    assert heard[:50] == list(range(50)) and heard == sorted(heard) and len(heard) < 2000


def test_a_worker_runs_and_is_restarted_without_anything_of_unix(monkeypatch):
    monkeypatch.setattr("gazebox.workers.worker._RETRY_S", 0)
    monkeypatch.setattr(pipe, "Link", ThreadedLink)
    monkeypatch.delenv("NOTIFY_SOCKET", raising=False)
    worker = Worker("echo", [sys.executable, "-c", ECHO], {"n": 1}, silence_s=60)
    heard = []

    def listen():
        heard.extend(message["config"]["n"] for message in worker.receive(0.05) if "config" in message)

    try:
        for starts, crash, problem in (
            (1, False, "told to"),
            (2, True, "its process ended; see the terminal"),
        ):
            wait_for(lambda starts=starts: len(heard) == starts, listen)
            worker.send({"crash": crash})
            wait_for(lambda: worker.problem, listen)
            assert worker.problem == f"echo: {problem}"
    finally:
        worker.close()
    assert heard == [1, 2] and not worker.real_time
