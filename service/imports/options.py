"""What a caller may say about a file. Query parameters, flags and the specification all derive from these fields."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

from service.imports.unclear import Unclear, quoted

SECONDS = {"hours": 3600.0, "days": 86400.0, "weeks": 604800.0, "months": 2629800.0, "years": 31557600.0}
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
LIFE_TABLE, EVENT_LOG, ASSET_LIST = LAYOUTS = "life_table", "event_log", "asset_list"
TABLE_NAME = "(name)"
KINDS = ("failure", "replacement", "running", "found_failed", "installation", "removal", "end", "ignore", "repair")
"""What a state or event word can mean. Each has an option `KIND_words`."""


def _option(description: str, *choices: str, default: Any = None, ordered: bool = False) -> Any:
    """An option whose default is a tuple may be repeated. `ordered` says that the order of its values matters."""
    return field(default=default, metadata={"description": description, "choices": choices, "ordered": ordered})


def _column(holds: str, *, named: bool = False) -> Any:
    also = f" `{TABLE_NAME}` takes the name of each sheet or file." * named
    return _option(f"The column that holds {holds}: its header, its position such as `#3`, or `-` for none.{also}")


def _words(meaning: str) -> Any:
    return _option(f"A state or event word that means {meaning}. Repeat for several; `(blank)` is a gap.", default=())


@dataclass(frozen=True)
class ImportOptions:
    """Whatever is left out is read from the file, or asked for where the file leaves it open."""

    as_of: str | None = _option("When observation ends, such as 2024-07-19. The file's latest date if left out.")
    unit: str = _option("The unit of ages that are worked out from dates.", *SECONDS, default="days")
    date_order: str | None = _option("The order of day, month and year in 01/02/03.", "dmy", "mdy", "ymd")
    decimal: str | None = _option("The decimal mark: with `point`, 1.250 is one and a quarter.", "point", "comma")
    encoding: str | None = _option("The encoding of a text file, such as utf-8, cp1252 or shift_jis.")
    delimiter: str | None = _option("What separates the cells of a text file.", *DELIMITERS)
    header_row: int | None = _option("The row that names the columns, from 1; 0 if there is none.")
    layout: str | None = _option("Whether a row is a life, an event, or a part in service.", *LAYOUTS)
    bad_rows: str = _option("What to do with a row that cannot be read.", "refuse", "skip", default="refuse")
    earliest_date: str | None = _option("Rows dated before this, as by a placeholder such as 1970-01-01, are skipped.")
    failures_from: str | None = _option(
        "The date from which a log holds every failure. Service before it counts towards a part's age, and not as "
        "evidence. If left out, the log's start, unless its failures plainly begin later."
    )
    meter_start: str | None = _option("Whether each part was new at meter reading 0.", "zero", "unknown")
    job_span: int | None = _option(
        "Failures and replacements of one part that follow each other within so many days, or meter units, are one "
        "job. With 0, only rows of one date and time, or of one order, are."
    )
    silent_assets: str = _option(
        "What became of an asset whose rows stop long before `as_of`.", "running", "retired", default="running"
    )

    age_column: str | None = _column("the age at which a life ended, or the upper bound of an inspection")
    state_column: str | None = _column("how a life ended, in words or with 1 for a failure")
    censored_column: str | None = _column("a flag that is 0 for a failure and 1 for none")
    failures_column: str | None = _column("how many units failed at the row's age, or with no age, their ages")
    suspensions_column: str | None = _column("how many units left unfailed at the row's age, or with no age, theirs")
    count_column: str | None = _column("how many units a row stands for")
    entry_age_column: str | None = _column("the age at which observation began")
    last_ok_age_column: str | None = _column("the age at which a part was last seen working")
    cause_column: str | None = _column("the cause of a failure")
    installed_column: str | None = _column("the date on which a life began")
    removed_column: str | None = _column("the date on which a life ended, blank if it has not")
    asset_column: str | None = _column("the asset's id", named=True)
    component_column: str | None = _column("the component, by which lives are grouped", named=True)
    date_column: str | None = _column("the date of an event")
    meter_column: str | None = _column("the asset's running meter at an event")
    event_column: str | None = _column("what happened at an event")
    failed_column: str | None = _column("the date of failure, beside one for the date of removal without failure")
    description_column: str | None = _column("the free text of an order")
    status_column: str | None = _column("whether an order was carried out")
    order_column: str | None = _column("the number of an order, whose rows for one part are one job")
    cost_column: str | None = _column("what an order cost")
    shape_column: str | None = _column("an asset's own Weibull shape, in an asset list")
    scale_column: str | None = _column("an asset's own Weibull scale, in an asset list")
    preventive_cost_column: str | None = _column("the cost of a planned replacement, in an asset list")
    failure_cost_column: str | None = _column("the cost of a failure, in an asset list")

    failure_words: tuple[str, ...] = _words("a failure")
    replacement_words: tuple[str, ...] = _words("a preventive replacement")
    running_words: tuple[str, ...] = _words("still running, or censored")
    found_failed_words: tuple[str, ...] = _words("found failed at a first inspection, or left censored")
    installation_words: tuple[str, ...] = _words("an installation, which only starts a life")
    removal_words: tuple[str, ...] = _words("a removal without failure, which only ends a life")
    end_words: tuple[str, ...] = _words("the end of an asset's observation")
    ignore_words: tuple[str, ...] = _words("that the row is to be skipped")
    repair_words: tuple[str, ...] = _words("a failure after which the part keeps its age")
    other_words: str = _option("What to do with rows whose word is unknown.", "refuse", "ignore", default="refuse")

    done_words: tuple[str, ...] = _option(
        "A status of work that was carried out. Repeat for several; rows with any other are skipped.", default=()
    )
    renewal_words: tuple[str, ...] = _option(
        "An order renews the part only if its description holds one of these words or phrases. A planned order that "
        "does not is skipped, and a failure that does not is a repair.",
        default=(),
    )
    component_words: tuple[str, ...] = _option(
        "`NAME:word,word` names the component of a row whose component column, or with none whose description, holds "
        "one of the words. Repeat for several; the first that matches wins, and a row that matches none is skipped.",
        default=(),
        ordered=True,
    )
    sheet: tuple[str, ...] = _option(
        "A workbook's sheet, by name or by number from 1. Repeat for a history on several.", default=(), ordered=True
    )

    def __post_init__(self) -> None:
        for option in fields(self):
            value, choices = getattr(self, option.name), option.metadata["choices"]
            if choices and value is not None and value not in choices:
                message = f"`{option.name}` must be one of {', '.join(choices)}."
                raise Unclear(message, options=[option.name], choices=choices, value=str(value))
        if self.header_row is not None and self.header_row < 0:
            raise Unclear("`header_row` counts from 1, or is 0 for a file with no header.", options=["header_row"])
        for text in self.renewal_words:
            if not _listing(text):
                message = f"`renewal_words` must be a word or a phrase, not {quoted(text)}."
                raise Unclear(message, options=["renewal_words"], value=text)
        for text, (name, words) in zip(self.component_words, self.components, strict=True):
            if not name or not words:
                message = f"`component_words` must be a name and its words, as seal:seal,gland, not {quoted(text)}."
                raise Unclear(message, options=["component_words"], value=text)

    @property
    def columns(self) -> dict[str, str]:
        """The columns that the caller named, by role."""
        named = {name.removesuffix("_column"): value for name, value in vars(self).items() if name.endswith("_column")}
        return {role: column for role, column in named.items() if column is not None}

    @property
    def words(self) -> dict[str, tuple[str, ...]]:
        """The words that the caller explained, by kind."""
        return {kind: getattr(self, f"{kind}_words") for kind in KINDS}

    @property
    def renewals(self) -> list[str]:
        return [phrase for text in self.renewal_words for phrase in _listing(text)]

    @property
    def components(self) -> list[tuple[str, list[str]]]:
        """Each component's name and its words, in order. A name alone is its own word."""
        parted = (text.partition(":") for text in self.component_words)
        return [(name.strip(), _listing(words or name)) for name, _, words in parted]

    def assuming(self, answers: Mapping[str, Sequence[str]]) -> "ImportOptions":
        """With these answers too. Words join those that were given, and a column joins those of other files."""
        changes: dict[str, Any] = dict(answers)
        for name, answer in answers.items():
            if isinstance(given := getattr(self, name), tuple):
                changes[name] = (*given, *answer)
            elif given and name.endswith("_column"):
                changes[name] = f"{given}|{answer}"
        return replace(self, **changes)


def _listing(text: str) -> list[str]:
    return [phrase.strip() for phrase in text.split(",") if any(map(str.isalnum, phrase))]
