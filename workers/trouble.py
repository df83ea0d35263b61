"""What has gone wrong with Redis, as a cause and a cure that are fit to show to a caller.

The library's own messages hold addresses and the arguments of commands, so none is passed on.
"""

import logging
import re
import ssl
import time
from collections.abc import Iterator

import redis

log = logging.getLogger(__name__)

SLOW = "Redis is too slow to answer."
FULL = "Redis is full. Send the request again later, or give Redis more memory."

_QUIET_SECONDS = 60.0
_FORBIDDEN = re.compile(r"no permissions to run the '([a-z|_-]+)' command")
_BY_REPLY = {
    "No space left|Disk quota|File too large": (
        "Redis cannot write to its disk, which is full. Free some space there; it then recovers by itself."
    ),
    "MISCONF": "Redis cannot write to its disk. See that the disk has room and is writable, and read Redis's own log.",
    "READONLY|read only replica|MASTERDOWN|Link with MASTER|UNBLOCKED": (
        "Redis is a read-only replica. After a failover this passes by itself; if not, point REDIS_URL at the primary."
    ),
    "NOREPLICAS": "Redis takes no writes while too few of its replicas are in touch. Bring them back.",
    "no permissions to access|No permissions to access|can't access at least one": (
        "Redis's ACL forbids the service's keys. Allow its user ~wearcast:* and ~rq:*."
    ),
    "can't run this command": "Redis's ACL forbids a command in a script. /readyz names it.",
    "OOM command|used memory > ": FULL,
    "unknown command": "Redis lacks a command that the service needs. Undo any `rename-command`, or upgrade Redis.",
}

_said_at: dict[str, float] = {}


def explain(error: redis.RedisError, *, tls: bool = False) -> str:
    """`tls` says whether the connection is meant to be encrypted."""
    causes = list(_causes(error))
    # Within a transaction or a script, the server's reply is wrapped in another error.
    reply = str(error).rpartition("caused error:")[2]
    if any(isinstance(each, ssl.SSLCertVerificationError) for each in causes):
        return (
            "TLS to Redis failed: its certificate is expired, untrusted or for another host. Renew it, or name its "
            "authority's file with ?ssl_ca_certs= in REDIS_URL."
        )
    if any(isinstance(each, ssl.SSLError) or "handshake" in str(each) for each in causes):
        return (
            "TLS to Redis failed in the handshake. Use redis:// for a port without TLS; if Redis wants a client "
            "certificate, give ?ssl_certfile= and ssl_keyfile= in REDIS_URL."
        )
    match error:
        case redis.TimeoutError():
            return SLOW
        case redis.AuthenticationError():
            return "Redis refuses the service's credentials. Check the user and the password in REDIS_URL."
        case redis.BusyLoadingError():
            return "Redis is still loading its data."
        case redis.ConnectionError() if not tls and re.search("closed by server|reset by peer", reply):
            return "Redis cannot be reached: it closes the connection. If it expects TLS, use rediss:// in REDIS_URL."
        case redis.ConnectionError():
            return "Redis cannot be reached."
    if forbidden := _FORBIDDEN.search(reply):
        return f"Redis's ACL forbids the command {forbidden[1].upper()}. Allow the service's user +{forbidden[1]}."
    known = (cause for pattern, cause in _BY_REPLY.items() if re.search(pattern, reply))
    return next(known, f"Redis refuses commands ({type(error).__name__}).")


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    while error is not None:
        yield error
        error = error.__cause__ or error.__context__


def evicting(policy: str) -> str | None:
    """Why a `maxmemory-policy` will not do, if it will not."""
    if policy == "noeviction":
        return None
    lost = "waiting and running jobs" if policy.startswith("allkeys") else "finished jobs and the list of workers"
    return f"Redis's eviction policy, {policy}, can lose {lost} when memory is short. Set maxmemory-policy noeviction."


def report(cause: str) -> None:
    """Put a cause in the log, once a minute for as long as it lasts."""
    now = time.monotonic()
    if now - _said_at.get(cause, -_QUIET_SECONDS) >= _QUIET_SECONDS:
        _said_at[cause] = now
        log.warning("%s", cause)
