"""python -m manual FOLDER: renew docs/reference, and build the site into FOLDER."""

import sys
from pathlib import Path

from .site import REFERENCES, build

if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for path, write in REFERENCES.items():
        path.write_text(write(), encoding="utf-8")
    if not build(Path(sys.argv[1])):
        sys.exit("the site was not built; mend what MkDocs names above")
    print(f"To read and search it, run: python3 -m http.server --bind 127.0.0.1 --directory {sys.argv[1]}")
