"""The usual words for a renewal and for routine work, in five languages. Each pattern matches a word's beginning."""

import re
from collections.abc import Sequence

from domain.arrays import Flags
from service.imports.text import Text, inflections, words_of

RENEWAL = re.compile(
    "repl$|replac|rpl|renew|new$|chang|chg|swap|exchang|overhaul|rebuil|fit(ted)?$|install|\\w*(tausch|wechsel)"
    "|ersetz|erneuer|neue?[rs]?$|remplac|neuf|neuve|vervang|nieuw|reempl|sustitu|cambi|nuev"
)
_ROUTINE = re.compile(
    "greas|regreas|lub|oiling|inspe[ck]|check|reading|clean|wash|analys|sampl|survey|monitor|measur|test|calib|adjust"
    "|align|tighten|retorq|torque|topp|visual|routine|round|walk|patrol|thermog|service$|servicing|daily|weekly|monthly"
    "|quarterly|\\w*(schmier|pruf|kontroll|reinig|messung)|graiss|contro+le|nettoy|smeer|smering|engras|limpie|revis"
)
# What is renewed is a fluid, or the renewal is only foreseen.
_NO_RENEWAL = """oil change, change oil, change the oil, replace oil, oil and filter, replace grease, new grease,
    top up, olwechsel, vidange, if, need replace, as required, as needed, as necessary, bei bedarf, si necessaire"""


def renewing(text: Text) -> Flags:
    """The rows that say in the usual words that a part was renewed."""
    return text.matching(RENEWAL, affirmed=True) & ~text.holding(_NO_RENEWAL.split(","), inflections)


def routine(text: Text) -> Flags:
    """The rows that describe routine work, a change of oil or a renewal that was not made, and no renewal."""
    return (text.matching(_ROUTINE) | text.matching(RENEWAL) | text.holding(["vidange", "top up"])) & ~renewing(text)


def describes_work(sample: Sequence[str]) -> bool:
    """Whether many of a column's cells say what work was done."""
    telling = [any(RENEWAL.match(word) or _ROUTINE.match(word) for word in words_of(text[:200])) for text in sample]
    return sum(telling) >= 0.25 * len(sample) > 0
