"""Forks each gazeboxd from a process that has done the imports, as those cost more than a short life."""

import importlib
import json
import os
import select
import subprocess
import sys
from pathlib import Path

_PARTS = ("link", "speller", "screen", "alerts")


class Nursery:
    """It runs one daemon at a time, and stands for that as a `subprocess.Popen` would."""

    def __init__(self):
        env = {name: value for name, value in os.environ.items() if name != "NOTIFY_SOCKET"}
        self._parent = subprocess.Popen(
            [sys.executable, "-P", __file__],
            env=env | {"OPENBLAS_NUM_THREADS": "1"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
        )

    def launch(self, words, output, sabotage=""):
        """`sabotage` is Python that the daemon runs first."""
        self._parent.stdin.write(json.dumps([list(map(str, words)), str(output), sabotage]).encode() + b"\n")
        self._pid, self._status = int(self._parent.stdout.readline()), None

    def poll(self, patience_s=0):
        if self._status is None and select.select([self._parent.stdout], [], [], patience_s)[0]:
            self._status = int(self._parent.stdout.readline())
        return self._status

    def stop(self, how):
        """Returns the exit status."""
        if self.poll() is None:
            os.kill(self._pid, how)
        return self.poll(60)

    def close(self):
        self._parent.communicate()


def _serve():
    import apprise

    from gazebox.daemon._main import main

    for name in ("daemon.tasks", *(f"{part}.extension" for part in _PARTS)):
        importlib.import_module(f"gazebox.{name}")
    apprise.Apprise.instantiate("json://127.0.0.1")  # which loads its services, and sends nothing
    for line in sys.stdin:
        words, output, sabotage = json.loads(line)
        if not (pid := os.fork()):
            with Path(output).open("ab") as file, open(os.devnull) as nothing:
                for source, target in ((nothing, 0), (file, 1), (file, 2)):
                    os.dup2(source.fileno(), target)
            exec(sabotage, {})
            sys.exit(main(words))
        print(pid, flush=True)
        print(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]), flush=True)


if __name__ == "__main__":
    _serve()
