"""What the free text of an order says: which part it is about, and whether that part was renewed."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from domain.arrays import Flags
from domain.errors import Caveat
from service.imports import work_words
from service.imports.labels import Labels
from service.imports.result import Term
from service.imports.roles import Roles
from service.imports.text import Text, inflections
from service.imports.unclear import listed

NO_COMPONENT = "It names none of the `component_words`."

_TERMS = 60
_FILLERS = """a an and are as at be by for from has in is it of on or that the to was were with not no der die das und
    am im von mit le la les de du des et en het een van op el los las del y"""


def terms(texts: Iterable[Text]) -> tuple[Term, ...]:
    """The commonest words, from which to choose `component_words` and `renewal_words`."""
    counts, fillers = sum((Counter(text.counts) for text in texts), Counter[str]()), set(_FILLERS.split())
    telling = (item for item in counts.items() if len(item[0]) > 1 and item[0] not in fillers)
    return tuple(Term(*item) for item in sorted(telling, key=lambda item: (-item[1], item[0]))[:_TERMS])


def components_in_text(roles: Roles) -> Labels:
    """Each row's component by `component_words`, and a blank where none matches."""
    role = "component" if "component" in roles.at else "description"
    if role not in roles.at:
        raise roles.ask("`component_words` needs a column to look in.", "description", "component")
    text, names, table = roles.text(role), [""], roles.table
    codes, several, unseen = np.zeros(len(table.rows), np.int64), np.zeros(len(table.rows), bool), []
    for name, words in roles.options.components:
        names += [name] * (name not in names)
        held, code = text.holding(words), names.index(name)
        several |= held & (codes > 0) & (codes != code)
        codes[held & (codes == 0)] = code
        unseen += [name] * (not (codes == code).any())
    if several.any():
        detail = f"Rows that name several components, and count only for the first that was given: {several.sum():,}."
        table.caveats.append(Caveat("components_overlap", detail))
    if unseen and table.name is None:
        table.caveats.append(Caveat("component_unmatched", f"No row was found for {listed(unseen)}. See `terms`."))
    return Labels(names, codes)


def renewing(roles: Roles) -> Flags:
    """The rows whose description holds one of the `renewal_words`."""
    return roles.text("description").holding(roles.options.renewals, inflections, affirmed=True)


def routine_work(text: Text, planned: Flags) -> Flags:
    """Which of the `planned` orders seem to renew nothing.

    Those describe routine work and no renewal, or say nothing of a renewal where other orders do.
    """
    renews = work_words.renewing(text)
    return planned & (text.filled & ~renews if renews.any() else work_words.routine(text))


def renewal_words_in(text: Text) -> list[str]:
    """The usual words for a renewal that the text uses for one, the commonest first."""
    usual, renews = filter(work_words.RENEWAL.match, text.counts), work_words.renewing(text)
    commonest = sorted(usual, key=lambda word: (-text.counts[word], word))[:8]
    return [word for word in commonest if (text.holding([word]) & renews).any()]
