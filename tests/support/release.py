"""An earlier release, taken out of git's history and run as it was."""

import json
import os
import subprocess
import sys
from contextlib import contextmanager

import pytest

from .daemon import Gazeboxd
from .needs import ROOT, program

FIRST = "12d5210e048678d2c4debe2d66eb98ce05949f38"


class Release:
    def __init__(self, commit, folder):
        words = [program("git"), "-C", ROOT, "archive", commit, "device/gazebox", "host", "examples"]
        archive = subprocess.run(words, capture_output=True)
        if archive.returncode:
            pytest.skip(f"needs commit {commit[:7]} of a full git clone: {archive.stderr.decode().strip()}")
        subprocess.run([program("tar"), "-xC", folder], input=archive.stdout, check=True)
        self.folder = folder
        self._env = {"PYTHONPATH": os.pathsep.join(str(folder / part) for part in ("device", "host"))}

    def gazeboxd(self, state, *words, **options):
        code = "from gazebox.daemon._main import main; raise SystemExit(main())"
        return Gazeboxd(
            state, *words, command=[sys.executable, "-c", code], env=self._env, new=True, **options
        )

    def python(self, code):
        """What this prints, as JSON."""
        return json.loads(subprocess.check_output([sys.executable, "-c", code], env=os.environ | self._env))

    @contextmanager
    def tool(self):
        """Yields its `gazebox`, as a function like `support.link.run`."""
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        script = ROOT / "tests/formats/release_tool.py"
        with subprocess.Popen([sys.executable, script], env=os.environ | self._env, **pipes) as process:

            def run(port, *words):
                words = [*map(str, words), *(["--port", str(port)] if port else [])]
                print(json.dumps(words), file=process.stdin, flush=True)
                return subprocess.CompletedProcess(words, *json.loads(process.stdout.readline()))

            try:
                yield run
            finally:
                process.kill()
