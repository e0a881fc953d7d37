"""A worker's temporary folder, which goes away even if the worker is killed."""

import fcntl
import os
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

_PREFIX = "p4conform-worker-"


def private_scratch() -> Path:
    """Send the temporary files of this process and its children to one new, locked folder."""
    while True:
        folder = tempfile.mkdtemp(prefix=_PREFIX)
        # A sweep by another run may take the folder in the moment before it is locked.
        with suppress(FileNotFoundError):
            lock = os.open(folder, os.O_RDONLY)
            fcntl.flock(lock, fcntl.LOCK_EX)
            if os.path.isdir(folder):
                break
    os.environ["TMPDIR"] = tempfile.tempdir = folder
    return Path(folder)


def sweep_scratch() -> None:
    """Remove the folders of workers that are dead, which shows in that nobody holds the lock."""
    for folder in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
        with suppress(OSError):
            lock = os.open(folder, os.O_RDONLY | os.O_DIRECTORY | os.O_NOFOLLOW)
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                if os.fstat(lock).st_uid == os.getuid():
                    shutil.rmtree(folder)
            finally:
                os.close(lock)
