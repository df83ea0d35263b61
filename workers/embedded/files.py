"""The files in which a server keeps its data.

The append-only file is in parts, which a manifest lists: a base, which the last rewrite made, and then increments, to
the last of which the server appends. An increment holds commands. A base holds commands too, or else a snapshot, in a
binary format that changes between releases of the server.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from workers.embedded.errors import CannotStart


@dataclass(frozen=True)
class Parts:
    base: Path | None = None
    increments: tuple[Path, ...] = ()

    @property
    def snapshot(self) -> str | None:
        """The format of the base if that is a snapshot, such as VALKEY080."""
        if self.base is None:
            return None
        with self.base.open("rb") as file:
            header = re.fullmatch(rb"REDIS\d{4}|VALKEY\d{3}", file.read(9))
        return header[0].decode() if header else None


def parts(folder: Path) -> Parts:
    """What the manifest in a server's folder lists. A new folder has no parts."""
    manifest = folder / "appendonlydir" / "appendonly.aof.manifest"
    if not manifest.exists():
        # The server would start empty, and write over them.
        if any(file.stat().st_size for file in manifest.parent.glob("appendonly.aof.*.aof")):
            raise damaged(folder, "its manifest is missing")
        return Parts()
    listed: dict[str, list[Path]] = {"b": [], "i": [], "h": []}
    for line in manifest.read_text(errors="replace").splitlines():
        if entry := re.match(r"file ([\w.-]+) seq \d+ type ([bih])\b", line):
            listed[entry[2]].append(manifest.with_name(entry[1]))
        elif not line.startswith("#"):
            raise damaged(folder, "its manifest cannot be read")
    for file in (*listed["b"], *listed["i"]):
        if not file.exists():
            raise damaged(folder, f"{file.name} is missing")
    return Parts(next(iter(listed["b"]), None), tuple(listed["i"]))


def damaged(folder: Path, how: str) -> CannotStart:
    return CannotStart(
        f"The embedded server's data is damaged: {how}. Restore {folder} from a backup, or move it away to start "
        "with no jobs."
    )


def drop_unfinished_rewrites(folder: Path) -> None:
    """A server that is killed in a rewrite leaves a copy of its data, which no later one removes."""
    for file in folder.glob("temp-*.aof"):
        file.unlink(missing_ok=True)
