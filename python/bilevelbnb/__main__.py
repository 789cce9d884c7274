"""python -m bilevelbnb: this process becomes the command that the wheel carries."""

import os
import signal
import sys

from ._library import HOME

if __name__ == "__main__":
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    os.execv(HOME / "bilevelbnb", ["bilevelbnb", *sys.argv[1:]])
