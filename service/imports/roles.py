"""Which layout a table has, and which column plays which role."""

import numpy as np

from domain.arrays import Integers
from domain.errors import Caveat
from service.imports.finder import ANY, DATES, NUMBERS, WORDS, Finder
from service.imports.names import marks_planned_work, squashed, tokens, unit_of
from service.imports.options import ASSET_LIST, EVENT_LOG, LIFE_TABLE
from service.imports.statuses import are_statuses
from service.imports.table import Table
from service.imports.unclear import Unclear, quoted
from service.imports.words import Kind, is_flag, key_of, read_states
from service.imports.work_words import describes_work

PAIR = ("failures", "suspensions")
OWN_FIGURES = ("shape", "scale", "preventive_cost", "failure_cost")
_OF_PARTS = frozenset(
    [
        "part",
        "parts",
        "component",
        "item",
        "material",
        "spare",
        "spares",
        "teil",
        "bauteil",
        "ersatzteil",
        "piece",
        "onderdeel",
        "pieza",
    ]
)
_ROLES = {
    LIFE_TABLE: "age state censored count entry_age last_ok_age cause installed removed failed asset component "
    "description cost failures suspensions",
    EVENT_LOG: "asset component date meter event cause description status order cost",
    ASSET_LIST: f"asset component age installed count description {' '.join(OWN_FIGURES)}",
}


def ask_layout(why: str, guess: str | None = None, rows: Integers | None = None) -> Unclear:
    message = f"{why} Set `layout` to life_table if each row is a life, or to event_log if it is an event."
    meanwhile = {"layout": guess} if guess else None
    return Unclear(message, options=["layout"], choices=[LIFE_TABLE, EVENT_LOG], meanwhile=meanwhile, rows=rows)


class Roles(Finder):
    """The caller's choice comes first, then headers, then content."""

    every_row = Kind.FAILURE
    """What happened, in a log with no column for it."""

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        if "event" in self.at:
            self.at["state"] = self.at.pop("event")
        if "event" in self.declined:
            self.declined.add("state")
        self.layout = self.options.layout or ""
        if self.layout != ASSET_LIST and not self._find_pair():
            self._find_state()
        self._find("asset", "asset", among=ANY, ask=False)
        self.layout = self.layout or self._layout()
        {LIFE_TABLE: self._life_table, EVENT_LOG: self._event_log, ASSET_LIST: self._asset_list}[self.layout]()
        self._find("component", "component", among=WORDS)
        if self.layout != ASSET_LIST:
            self._find("cause", "cause", among=WORDS, ask=False)
            self._find("cost", "cost", among=WORDS, ask=False)
        self._find_description()
        if self.layout == EVENT_LOG:
            self._check_for_components()
        if stray := [role for role in self.at if role not in _ROLES[self.layout].split()]:
            message = f"`{stray[0]}_column` has no use where `layout` is {self.layout}. Leave it out, or set `layout`."
            raise Unclear(message, options=["layout", f"{stray[0]}_column"], choices=_ROLES)

    def _find_description(self) -> None:
        """Of several that are named alike, the order's own is the one whose texts differ most."""
        found = self._candidates("description", among=("text",))
        if not found and self.layout == EVENT_LOG:
            found = [at for at in self.unread if not self.senses[at] and self.content[at] == "text"]
            found = [at for at in found if describes_work(self.samples[at])] or list(filter(self._is_prose, found))
        if found and "description" not in self.at.keys() | self.declined:
            ranks = {at: (self.senses[at].get("description"), -len(set(self.samples[at]))) for at in found}
            self.at["description"] = min(found, key=lambda at: ranks[at] if self.senses[at] else (0, ranks[at][1]))
            self._note_choice("description", [at for at in found if at != self.at["description"]])

    def _check_for_components(self) -> None:
        """Unlike parts that are taken for one cut each other's lives short."""
        if "component" in self.at.keys() | self.declined or self.options.component_words:
            return
        named = [at for at in self.unread if _OF_PARTS.intersection(tokens(self.table.header[at]))]
        if found := [at for at in named if self.content[at] == "text" and len(set(self.samples[at])) > 1]:
            raise self.ask("This may name the part; if not, give `-`.", "component", among=found)

    def _is_prose(self, at: int) -> bool:
        sample = self.samples[at]
        return self.content[at] == "text" and sum(text.count(" ") for text in sample) > 1.5 * len(sample)

    def _find_pair(self) -> bool:
        """A column of failures beside one of suspensions, unless the two are only flags."""
        stated = self.at.keys() & {"state", "censored", "count", "installed", "removed", "date", "meter"}
        if self.at.keys() & PAIR:
            if stated:
                raise self.ask("Failures and suspensions in columns of their own go with an age, or alone.", *stated)
        else:
            found = [self._candidates(role, among=NUMBERS)[:1] for role in PAIR]
            if stated or self.declined & {*PAIR} or not all(found) or self.options.layout == EVENT_LOG:
                return False
            aged = self._candidates("age", "usage", "meter", among=NUMBERS)
            if "date" in self.content and not aged and "age" not in self.at:
                return False
            first, second = (set(map(key_of, self.table.column(at, "count").cells.distinct[0])) for (at,) in found)
            flagged = "state" in self.senses[found[0][0]] and "censored" in self.senses[found[1][0]]
            if flagged and first <= {"0", "1"} and second <= {"0", "1", ""}:
                return False
            if self.senses[found[1][0]]["suspensions"] and aged:
                why = "This may count the units that left at the row's age; if it counts all that remain, give `-`."
                raise self.ask(why, "suspensions", among=found[1])
        for role in PAIR:
            self._find(role, role, among=NUMBERS)
        return True

    def _kinds(self, at: int) -> np.ndarray:
        try:
            return read_states(self.table.column(at, "state"), self.options).kinds
        except Unclear:  # It is raised again if this column is chosen.
            return np.full(len(self.table.rows), Kind.UNKNOWN)

    def _find_state(self) -> None:
        if "state" in self.at and "censored" in self.at:
            raise self.ask("Only one column can say how a life ended.", "state", "censored")
        if self.at.keys() & {"state", "censored"} or "state" in self.declined:
            return
        wanted = ("state",) if "censored" in self.declined else ("state", "censored", "censor")
        found = self._candidates(*wanted, among=("number", "text"))
        found = [
            at for at in found if not marks_planned_work(self.table.header[at]) or all(map(is_flag, self.samples[at]))
        ]
        if "date" in self.content:  # In a log, an order's status does not say what happened.
            found = [at for at in found if not are_statuses(self.samples[at])] or found
        free = [at for at, held in enumerate(self.content) if held == "text" and at not in self.at.values()]
        unnamed = [at for at in free if self.senses[at].keys() <= {"description"} and self._is_worded(at)]
        if not found or (
            len(found) == 1 and self.senses[found[0]].get("state", 0) > 3 and not self._is_worded(found[0])
        ):
            found += unnamed
        if len(found) > 1:
            kinds = {at: self._kinds(at) for at in found}
            given = [at for at in found if self.senses[at].get("state", 9) < 3]  # A plant's own codes are asked about.
            known = [at for at in found if (kinds[at] != Kind.UNKNOWN).mean() > 0.5]
            found = [at for at in found if at in known or (at in given and not set(known) & set(given))] or found
            if not self._candidates("order", among=ANY) and len(known) > 1:
                failed = [kinds[at] <= Kind.INTERVAL for at in known]
                sure = np.all([kinds[at] != Kind.UNKNOWN for at in known], axis=0)
                if any((each != failed[0])[sure].any() for each in failed[1:]):
                    raise self.ask("Two columns disagree about which rows are failures.", "state", among=known)
                found = sorted(known, key=lambda at: (kinds[at] == Kind.UNKNOWN).sum())
        if found:
            self.at["censored" if "censored" in self.senses[found[0]] else "state"] = found[0]
            self._note_choice(next(reversed(self.at)), [at for at in found[1:] if "cause" not in self.senses[at]])

    def _layout(self) -> str:
        if self.at.keys() & {"date", "meter"}:
            return EVENT_LOG
        if self.at.keys() & {"status", "order"} and not self.at.keys() & {"age", "installed"}:
            return EVENT_LOG
        if self.at.keys() & {"installed", "removed", "failed", "censored", "count", "entry_age", "last_ok_age", *PAIR}:
            return LIFE_TABLE
        orders = any("order" in meant for meant in self.senses)
        started = self._candidates("installed", among=DATES) or self._candidates("from", among=("date",))
        ended = self._candidates("removed", "failed_on", "to", among=(*DATES, "empty"))
        if started and ended and not (orders and not self._candidates("removed", among=DATES)):
            return LIFE_TABLE
        dates = self._candidates("date", "failed_on", "removed", among=DATES)
        dates += self._candidates("from", "to", "usage", "age", among=("date",))
        if self.table.name is not None and not self._candidates("age", "usage", among=NUMBERS):
            dates += started  # A list of when parts were installed is part of the history beside it.
        usage = self._candidates("usage", "meter", among=NUMBERS)
        if "age" in self.at or self._candidates("age", "lower", among=NUMBERS):
            if "state" not in self.at or not self._repeats():
                return LIFE_TABLE
            if dates:
                starts = (self._kinds(self.at["state"]) == Kind.INSTALLATION).any()
                return EVENT_LOG if starts and "age" not in self.at else self._note_layout(dates[0], LIFE_TABLE)
            return (
                EVENT_LOG
                if (self._kinds(self.at["state"]) == Kind.END).any() and self.options.age_column is None
                else LIFE_TABLE
            )
        if not usage:
            return EVENT_LOG if dates else LIFE_TABLE
        if "state" not in self.at:
            return EVENT_LOG if dates and orders else LIFE_TABLE
        kinds = set(np.flatnonzero(np.bincount(self._kinds(self.at["state"]))).tolist())
        metered = bool(self._candidates("meter", among=NUMBERS))
        if (dates and (orders or metered)) or Kind.INSTALLATION in kinds or (Kind.END in kinds and "asset" in self.at):
            return EVENT_LOG
        if not self._repeats():
            if metered and Kind.RUNNING not in kinds:
                return EVENT_LOG
            return self._note_layout(dates[0], LIFE_TABLE) if dates else LIFE_TABLE
        if dates and Kind.RUNNING not in kinds:
            return self._note_layout(dates[0], EVENT_LOG)
        if metered:
            return EVENT_LOG
        name = quoted(self.table.names[usage[0]])
        if Kind.RUNNING in kinds:
            detail = (
                f"Assets recur, and {name} was read as each life's own age. If it is a running meter, set `layout`."
            )
            self.table.caveats.append(Caveat("layout_assumed", detail))
            return LIFE_TABLE
        raise ask_layout(
            f"Assets recur, so {name} could be the age of each life, or a figure noted at each event.",
            EVENT_LOG if dates else LIFE_TABLE,
        )

    def _note_layout(self, date: int, layout: str) -> str:
        used = "were worked out from" if layout == EVENT_LOG else "are the file's own, and do not come from"
        detail = f"The ages {used} {quoted(self.table.names[date])}. Set `layout` to change that."
        self.table.caveats.append(Caveat("layout_assumed", detail))
        return layout

    def _repeats(self) -> bool:
        if "asset" not in self.at:
            return False
        cells = self.table.column(self.at["asset"], "asset").cells
        cells = cells.take(slice(100_000))
        return len(cells.distinct[0]) < len(cells)

    def _life_table(self) -> None:
        if self.at.keys() & PAIR:
            self._find_age()
            self._find("last_ok_age", "last_ok_age", "lower", among=NUMBERS)
            self._find("entry_age", "entry_age", among=NUMBERS)
            unread = [at for at, held in enumerate(self.content) if held in NUMBERS and at not in self.at.values()]
            if unread and "age" not in self.at.keys() | self.declined:
                raise self.ask(
                    "This may be the age; if the other columns hold the ages, give `-`.", "age", among=unread
                )
            return
        dated = bool(self.at.keys() & {"installed", "removed", "failed"})
        ages = self._candidates("age", "usage", "meter", among=NUMBERS)
        starts = self._candidates("installed", among=DATES) or self._candidates("from", among=("date",))
        ends = self._candidates("removed", "failed_on", "to", among=(*DATES, "empty"))
        if "age" not in self.at and not dated and ages and starts and ends:
            complete = all(self.table.column(at, "age").cells.size.all() for at in ages)
            dated = not complete
            used = "the dates, for the ages have gaps" if dated else "the ages"
            detail = (
                f"The table has both ages and dates. Used {used}; set `age_column` or `installed_column` to choose."
            )
            self.table.caveats.append(Caveat("column_chosen", detail))
        if "age" in self.at or (not dated and self._find_age()):
            self._find("last_ok_age", "last_ok_age", "lower", among=NUMBERS)
            self._find("entry_age", "entry_age", among=NUMBERS)
            if self._candidates("from", among=NUMBERS) and not self.at.keys() & {"entry_age", "last_ok_age"}:
                self._find_start()
        elif self._find("installed", "installed", among=DATES) or self._find("installed", "from", among=DATES):
            self._find_ends()
            self._find("last_ok_age", "last_ok_age", among=ANY)
            self._find("entry_age", "entry_age", among=ANY)
        elif clocks := [at for at in self._candidates("usage", among=("clock",)) if not unit_of(self.table.header[at])]:
            raise self.ask("These could be hours and minutes run, or times of day.", "age", among=clocks)
        elif not self._find("age", "age", "usage", among=("text", "clock", "empty")):  # Text will be refused.
            raise self.ask("No column is known to hold ages or dates.", "age", "date", "installed")
        for at in self._candidates("count", among=NUMBERS):
            sample = self.samples[at]
            if self.senses[at]["count"] and "count" not in self.at.keys() | self.declined:
                if len(set(sample)) < len(sample) and all(text.isdigit() for text in sample):
                    raise self.ask("This may count the units in a row; if not, give `-`.", "count", among=[at])
                self.senses[at] = {}
        self._find("count", "count", among=NUMBERS)

    def _find_ends(self) -> None:
        """One column for the date on which a life ended, or one for failures and one for other removals."""
        if "removed" in self.at or (
            self._candidates("removed", among=(*DATES, "empty")) and "removed" not in self.declined
        ):
            self._find("failed", "failed_on", among=("date",))
        if not self._find("removed", "removed", "failed_on", "to", among=DATES):
            self._find("removed", "removed", "failed_on", "to", among=("empty", "text", "number"))
        if (
            not self._find("removed", "date", among=DATES)
            and "removed" not in self.declined
            and "failed" not in self.at
        ):
            question = self.ask("No column is known to hold the age or the date of removal.", "removed", "age")
            question.args = (f"{question.args[0]} If each row is a part in service, set `layout` to asset_list.",)
            question.options += ("layout",)
            raise question
        if self.means("removed", "failed_on") and "removed" not in self.named:
            self._check_for_removals()

    def _check_for_removals(self) -> None:
        """Dates that stand only where there is no date of failure may be those of other removals."""
        failed = self.column("removed").cells.size > 0
        for at in (at for at in self.unread if self.content[at] == "date" and "last_ok_age" not in self.senses[at]):
            dated = self.table.column(at, "date").cells.size > 0
            if not (dated & failed).any():
                why = "These may be the dates on which parts were removed without failing. If they are not, name "
                why += f"{quoted(self.column('removed').name)}."
                raise self.ask(why, "removed", among=[at, self.at["removed"]])

    def _find_age(self) -> bool:
        if self._find("age", "age", "usage", among=NUMBERS) or self._find("age", "meter", among=NUMBERS):
            return True
        bounded = self._candidates("lower", among=NUMBERS)
        return self._find("age", "to", among=NUMBERS) or bool(
            bounded and self._find("age", "age", among=("empty", "text"))
        )

    def _find_start(self) -> None:
        """A start beside an end is when observation began in some packages, and the last inspection in others."""
        state = self.at.get("state")
        if state is not None and np.isin(self._kinds(state), [Kind.INTERVAL, Kind.FOUND_FAILED]).any():
            self._find("last_ok_age", "from", among=NUMBERS)
        elif squashed(self.table.header[self.at["age"]]) == "stop":
            self._find("entry_age", "from", among=NUMBERS)
        elif not self.declined & {"entry_age", "last_ok_age"}:
            why = "This could be the age when observation began, or the last age at which the part was seen working."
            raise self.ask(why, "entry_age", "last_ok_age", among=self._candidates("from", among=NUMBERS))

    def _event_log(self) -> None:
        if "state" in self.at:
            self.at["event"] = self.at.pop("state")
        if "age" in self.at and not self.at.keys() & {"date", "meter"}:
            self.at["meter"] = self.at.pop("age")
        if "meter" not in self.at:
            meters = self._candidates("meter", among=NUMBERS)
            if (
                self._find("date", "date", among=DATES)
                or self._find("date", "failed_on", "removed", among=DATES)
                or self._find("date", "from", "to", "usage", "age", among=("date",))
                or (self.table.name is not None and self._find("date", "installed", among=DATES))
            ):
                if meters:
                    detail = f"Ages come from dates. To use {quoted(self.table.names[meters[0]])}, set `meter_column`."
                    self.table.caveats.append(Caveat("column_chosen", detail))
            elif not (
                self._find("meter", "meter", among=NUMBERS)
                or self._find("meter", "usage", "age", among=NUMBERS)
                or self._find("date", "date", among=(*WORDS, "empty"))
            ):
                raise self.ask("No column is known to hold the date or the meter reading.", "date", "meter")
        if "asset" not in self.at.keys() | self.declined:
            unknown = [at for at in self.unread if not self.senses[at].keys() & {"component", "cause"}]
            if unknown:
                why = "No column is known to name the asset; if there is only one asset, give `-`."
                raise self.ask(why, "asset", guess=self._likeliest_asset(unknown))
        self._find("order", "order_id", among=WORDS, ask=False)

    def _likeliest_asset(self, unknown: list[int]) -> str:
        """A column of short names that recur, or else none."""
        names = [at for at in unknown if not self.senses[at] and not self._is_prose(at)]
        recurring = [at for at in names if 1 < len(set(self.samples[at])) < len(self.samples[at])]
        return self.table.names[max(recurring, key=lambda at: len(set(self.samples[at])))] if recurring else "-"

    def _asset_list(self) -> None:
        for role in OWN_FIGURES:
            self._find(role, role, among=(*WORDS, "empty"))
        for at, header in enumerate(self.table.header):
            if squashed(header) in ("type", "assettype", "class", "typ", "soort", "tipo"):
                self.senses[at] = {"component": 2}
        self._find("component", "component", among=(*WORDS, "empty"))
        if "installed" not in self.at and not self._find("age", "age", "usage", among=NUMBERS):
            self._find("installed", "renewed", among=DATES)  # A part is as old as its last replacement.
            self._find("installed", "installed", "from", "removed", "date", among=DATES)
            self._find("age", "age", among=() if "installed" in self.at else ("text", "clock", "empty"))
        self._find("count", "count", among=NUMBERS)
        needed = {
            "asset": ("names the asset", {"asset"}),
            "age": ("holds the age or the date of installation", {"age", "installed"}),
            "component": ("holds the type of part", {"component", "shape", "scale"}),
        }
        free = [at for at in self.unread if not self.senses[at].keys() & {"state", "censored", "description"}]
        settled = self.at.keys() | self.declined | ({"component"} if self.options.component_words else set())
        for role, (what, roles) in needed.items():
            if free and not roles & settled:
                options = (role, "installed") if role == "age" else (role,)
                raise self.ask(f"No column is known that {what}; if there is none, give `-`.", *options, guess="-")
