"""Runs `gazebox` once for each line of input, a JSON list of its words, which spares Python's start."""

import json
import sys
import traceback
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO

from gazebox_host import cli

if __name__ == "__main__":
    for line in sys.stdin:
        sys.argv, out, err, code = ["gazebox", *json.loads(line)], StringIO(), StringIO(), 0
        with redirect_stdout(out), redirect_stderr(err):
            try:
                cli.main()
            except SystemExit as end:
                code = end.code
            except Exception:
                code = 1
                traceback.print_exc()
        print(json.dumps([code, out.getvalue(), err.getvalue()]), flush=True)
