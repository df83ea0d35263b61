"""The usual statuses of a work order, in the words of Maximo, SAP and five languages."""

from collections.abc import Sequence
from enum import IntEnum

from service.imports.names import tokens


class Status(IntEnum):
    """Of the several statuses that SAP gives in one cell, the first here holds."""

    CANCELLED = 0
    LAPSED = 1
    DONE = 2
    OPEN = 3
    UNKNOWN = 4


_WORDS = {
    Status.CANCELLED: """can canc cancel cancelled canceled rejected void voided deleted duplicate dlfl dlt ncmp lovm
        storniert abgelehnt annule annulee geannuleerd vervallen cancelado cancelada anulado anulada""",
    Status.LAPSED: "overdue skipped missed incomplete undone uncompleted postponed expired abandoned uberfallig",
    Status.DONE: """comp complete completed close closed done finished resolved executed performed teco clsd cnf noco
        tabg abgs ruck erledigt abgeschlossen termine terminee cloture cloturee gereed afgerond voltooid cerrada cerrado
        completada completado terminada terminado solde soldee realise realisee fait""",
    Status.OPEN: """wappr appr wsch wmatl wpcond inprg crtd erof rel frei pcnf osno nopr waiting awaiting unapproved
        draft requested pending progress released assigned backlog approved planned sched scheduled open hold deferred
        offen geplant ouvert planifie gepland abierta pendiente started todo faire cours""",
}
_STATUSES = {word: status for status, words in _WORDS.items() for word in words.split()}
_NEGATIONS = frozenset(["not", "non", "no", "never", "nicht", "pas", "niet", "sin", "partially", "partly"])


def status_of(text: str) -> Status:
    words = tokens(text[:200])
    status = min((_STATUSES.get(word, Status.UNKNOWN) for word in words), default=Status.UNKNOWN)
    if status == Status.DONE and "be" in words:  # To be done.
        return Status.OPEN
    return Status.LAPSED if status == Status.DONE and _NEGATIONS.intersection(words) else status


def are_statuses(sample: Sequence[str]) -> bool:
    """Whether these cells say how far each order has got, whatever their header says."""
    statuses = list(map(status_of, sample))
    return Status.DONE in statuses and statuses.count(Status.UNKNOWN) < 0.2 * len(statuses)
