"""The Valkey or Redis server that `wearcast serve` runs for itself, and the care of that server's folder."""

from workers.embedded.errors import CannotStart
from workers.embedded.server import EmbeddedRedis, embedded_redis

__all__ = ["CannotStart", "EmbeddedRedis", "embedded_redis"]
