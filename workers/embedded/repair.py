"""Cutting off the unfinished write that a power cut or a full disk leaves at the end of the append-only file."""

import logging
import os
import shutil
import time
from contextlib import suppress
from pathlib import Path

from workers.embedded import disk, files
from workers.embedded.errors import CannotStart
from workers.embedded.scanning import Damage, scan

log = logging.getLogger(__name__)

_COPY = "damaged-"


def repair(folder: Path) -> None:
    """Mend the end of the file, and refuse any damage that whole commands follow. No server may be running."""
    increments = files.parts(folder).increments
    damages = {file: damage for file in increments if (damage := scan(file))}
    if not damages:
        return
    # A power cut in a rewrite can tear the ends of two increments.
    first, *later = increments[increments.index(next(iter(damages))) :]
    if damages[first].followed or any(_holds_commands(file, damages.get(file)) for file in later):
        cuts = f"truncate -s {damages[first].whole_bytes} {first.name}"
        cuts += "".join(f"; truncate -s 0 {file.name}" for file in later)
        raise CannotStart(
            f"The embedded server's data is damaged after byte {damages[first].whole_bytes} of {first.name}, and "
            "whole writes follow, so nothing was changed. Restore the data folder from a backup. Or, to give up "
            f"every write from there on, copy it and run `{cuts}` in {first.parent}."
        )
    for file, damage in damages.items():
        kept = _keep_copy(folder, file, damage)
        with file.open("r+b") as opened:
            opened.truncate(damage.whole_bytes)
            os.fsync(opened.fileno())
        begun = ", ".join(f"{count} {name}" for name, count in damage.begun.most_common(8))
        log.warning(
            "Repaired the end of %s, as a power cut or a full disk leaves it. Lost its last %d bytes, of which %d "
            "were zeros%s. A job that was accepted just before may have to be sent again. %s",
            file.name,
            damage.lost_bytes,
            damage.zeros,
            f", with an unfinished write ({begun})" if begun else "",
            kept,
        )


def drop_old_copies(folder: Path, seconds: float) -> None:
    """The copies hold requests, so they stay no longer than deleted requests do."""
    for copy in folder.glob(f"{_COPY}*"):
        with suppress(FileNotFoundError):
            if time.time() - copy.stat().st_mtime >= seconds:
                copy.unlink()
                log.info("Removed %s, which is older than WEARCAST_PURGE_SECONDS", copy.name)


def _holds_commands(file: Path, damage: Damage | None) -> bool:
    return bool(damage.whole_bytes or damage.followed) if damage else file.stat().st_size > 0


def _keep_copy(folder: Path, file: Path, damage: Damage) -> str:
    """Copy the whole file, or else the end that is to go, and say which. A lack of room holds up no repair."""
    size = file.stat().st_size
    copy = folder / f"{_COPY}{time.time_ns() // 1_000_000}-{file.name}"
    for start, what in ((0, "A copy"), (damage.whole_bytes, "There is no room for a whole copy, so only the lost end")):
        # As much again as the file is left for the rewrite that follows a start.
        if start == damage.whole_bytes or disk.free_bytes(folder) >= 2 * size:
            try:
                with file.open("rb") as source, copy.open("wb") as target:
                    source.seek(start)
                    shutil.copyfileobj(source, target)
                    target.flush()
                    os.fsync(target.fileno())
            except OSError as error:
                copy.unlink(missing_ok=True)
                if error.errno not in disk.NO_ROOM:
                    raise
            else:
                return f"{what} is kept for WEARCAST_PURGE_SECONDS as {copy.name}."
    return "There is no room for a copy, so none is kept."
