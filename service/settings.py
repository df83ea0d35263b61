"""Every setting. A field `some_name` is read from the environment variable `WEARCAST_SOME_NAME`."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, Self
from urllib.parse import urlsplit

from workers import container

MEBIBYTE = 1 << 20
PADDING = " \t\r\n\u00a0\u200b\ufeff"
"""What an editor may leave around a name or a value, unseen."""


class SetupError(Exception):
    """A reason why a command cannot start, in words for whoever started it."""


def _bare(text: str) -> str:
    """A value without the padding and the pair of quotes that some loaders of env files pass on."""
    text = text.strip(PADDING)
    quoted = re.fullmatch(r"""("[^"]*"|'[^']*')""", text)
    return text[1:-1].strip(PADDING) if quoted else text


def _setting(parse: Callable[[str], object], accepted: str, **options: Any) -> Any:
    return field(metadata={"parse": parse, "accepted": accepted}, **options)


def _whole(default: int, least: int, most: int = 10**9) -> Any:
    def parse(text: str) -> int:
        if not least <= int(text) <= most:
            raise ValueError
        return int(text)

    return _setting(parse, f"a whole number from {least:,} to {most:,}", default=default)


def _bytes(default: int, least: int) -> Any:
    return _whole(default, least, 10**13)


def _log_level(text: str) -> str:
    if text.lower() not in ("debug", "info", "warning", "error"):
        raise ValueError
    return text.lower()


def _redis_url(text: str) -> str:
    parts = urlsplit(text)
    if not text.startswith(("redis://", "rediss://", "unix://")) or parts.port == 0:
        raise ValueError
    return text


def _keys(text: str) -> tuple[str, ...]:
    keys = tuple(dict.fromkeys(filter(None, map(_bare, text.split(",")))))
    # A list with no key in it is a mistake, and must not open the service to all.
    if not keys or not all(re.fullmatch(r"[!-~]+", key) for key in keys):
        raise ValueError
    return keys


def path_prefix(text: str) -> str:
    """With one slash before each step, and none after the last."""
    steps = list(filter(None, text.split("/")))
    if not all(re.fullmatch(r"[A-Za-z0-9_~-][A-Za-z0-9._~-]*", step) for step in steps):
        raise ValueError
    return "".join(f"/{step}" for step in steps)


def _truth(text: str) -> bool:
    if text.lower() not in ("true", "false", "1", "0"):
        raise ValueError
    return text.lower() in ("true", "1")


def _folder(text: str) -> Path:
    return Path(os.path.expanduser(text))


def _default_data_dir() -> Path:
    return _folder(os.environ.get("XDG_STATE_HOME") or "~/.local/state") / "wearcast"


CORES = container.cores()
# The processes themselves, Redis and the request's body need the rest of a container's memory.
_WORKING_MEMORY = int(min(2048 * MEBIBYTE, 0.75 * container.memory_limit()))


@dataclass(frozen=True)
class Settings:
    host: str = _setting(str, "a host name or an address", default="127.0.0.1")
    port: int = _whole(8000, 0, 65535)
    path_prefix: str = _setting(path_prefix, "a path such as /wearcast, of letters, digits and ._~-/", default="")
    data_dir: Path = _setting(_folder, "a folder", default_factory=_default_data_dir)  # noqa: RUF009
    # Read from plain REDIS_URL, the name that hosting platforms set. It may hold a password.
    redis_url: str | None = _setting(_redis_url, "a redis://, rediss:// or unix:// URL", default=None, repr=False)
    log_level: str = _setting(_log_level, "debug, info, warning or error", default="info")

    api_keys: tuple[str, ...] = _setting(
        _keys, "keys of ASCII letters, digits and punctuation, with commas between them", default=(), repr=False
    )
    allow_anonymous: bool = _setting(_truth, "true or false", default=False)
    max_requests_per_minute: int = _whole(0, 0, 10**7)

    workers: int = _whole(min(CORES, 8), 0, 1024)
    web_processes: int = _whole(min(CORES, 4), 1, 1024)
    web_threads: int = _whole(32, 2, 512)
    keep_alive_seconds: int = _whole(75, 0, 86_400)

    max_body_bytes: int = _bytes(256 * MEBIBYTE, 1)
    max_unpacked_bytes: int = _bytes(1024 * MEBIBYTE, 1)
    max_values: int = _whole(20_000_000, 1, 10**12)
    max_nesting: int = _whole(64, 1, 80)
    max_experts: int = _whole(1000, 1)
    max_components: int = _whole(10_000, 1)
    max_types: int = _whole(50_000, 1)
    max_draws: int = _whole(1_000_000, 1, 1_000_000)
    max_periods: int = _whole(10_000, 1, 10_000)
    max_work_seconds: int = _whole(600, 1)
    max_fleet_work_seconds: int = _whole(7200, 1)
    max_memory_bytes: int = _bytes(_WORKING_MEMORY, 1)
    max_wait_seconds: int = _whole(60, 0)
    max_queued_jobs: int = _whole(1000, 1)

    job_timeout_seconds: int = _whole(600, 1)
    job_attempts: int = _whole(3, 1, 100)
    job_retention_seconds: int = _whole(3600, 1)

    cache_bytes: int = _bytes(256 * MEBIBYTE, 0)
    cache_seconds: int = _whole(86_400, 1)
    embedded_redis_bytes: int = _bytes(2048 * MEBIBYTE, 16 * MEBIBYTE)
    redis_server: str | None = _setting(str, "the name or path of valkey-server or redis-server", default=None)
    purge_seconds: int = _whole(3600, 1)

    @classmethod
    def read(cls, environment: Mapping[str, str], flags: Mapping[str, str | None] | None = None) -> Self:
        """Settings from command-line flags, keyed by field, and then the environment. An empty value is no value."""
        values: dict[str, Any] = {}
        for setting in fields(cls):
            source, text = "--" + setting.name.replace("_", "-"), (flags or {}).get(setting.name)
            if not text:
                source = variable(setting.name)
                text = environment.get(source, "").strip("\r\n")
            # Keys that are merely blank are refused, and not taken for none.
            if _bare(text) or (text and setting.name == "api_keys"):
                try:
                    values[setting.name] = setting.metadata["parse"](_bare(text))
                except ValueError:
                    raise SetupError(f"{source} must be {setting.metadata['accepted']}.") from None
        return cls(**values)

    def require_redis_url(self) -> str:
        if self.redis_url is None:
            raise SetupError(
                "Set REDIS_URL, such as redis://127.0.0.1:6379, or use `wearcast serve`, which needs none."
            )
        return self.redis_url


def variable(name: str) -> str:
    """The environment variable of a setting."""
    return "REDIS_URL" if name == "redis_url" else f"WEARCAST_{name.upper()}"
