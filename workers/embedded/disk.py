"""Whether the server's disk is full. Its own log cannot say so, for that is on the same disk."""

import errno
import os
import shutil
import tempfile
from pathlib import Path

NO_ROOM = (errno.ENOSPC, errno.EDQUOT)

# More than a server needs to start, and than it frees by giving up.
_TRIAL_BYTES = 1 << 16


def free_bytes(folder: Path) -> int:
    return shutil.disk_usage(folder).free


def is_full(folder: Path) -> bool:
    """Found out by writing, because free space tells nothing of quotas or of inodes."""
    try:
        with tempfile.TemporaryFile(dir=folder) as trial:
            # Random, so that no file system compresses it away.
            trial.write(os.urandom(_TRIAL_BYTES))
            trial.flush()
            os.fsync(trial.fileno())
    except OSError as error:
        return error.errno in NO_ROOM
    return False


def full(folder: Path) -> str:
    """The cause and the cure."""
    return f"The disk that holds {folder} is full. Free some space on it, or move the data folder and set --data-dir."
