"""The usual words for a state or an event, and how a column of them is read."""

import re
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from domain.arrays import Flags, Integers
from domain.errors import Caveat
from service.imports.column import Column
from service.imports.names import FAILURE_FLAGS, marks_planned_work, senses, squashed
from service.imports.options import KINDS, ImportOptions
from service.imports.result import Word
from service.imports.unclear import Unclear, listed, quoted


class Kind(IntEnum):
    """Events at one time happen in this order."""

    FAILURE = 0
    REPAIR = 1
    FOUND_FAILED = 2
    INTERVAL = 3
    REMOVAL = 4
    REPLACEMENT = 5
    INSTALLATION = 6
    RUNNING = 7
    END = 8
    IGNORE = 9
    UNKNOWN = 10


_IN_SERVICE = """running stillrunning inservice stillinservice operating operational inoperation
    working stillworking active
    inuse ok alive good healthy ongoing lauft lauftnoch laufend inbetrieb intakt enservice enmarche enfonctionnement
    inbedrijf ingebruik draait werkend enservicio funcionando operativo enoperacion enfuncionamiento activo"""
_WORDS = {
    Kind.FAILURE: """f fail failed failure failures fails fault faulty broken broke breakdown dead died death defect
        defective exact uncensored event cm corrective correctivemaintenance correctivereplacement em emergency
        unplanned unscheduled unplannedreplacement unscheduledremoval bd m2 malfunction ausfall ausgefallen defekt
        storung stoerung schaden kaputt korrektiv panne enpanne defaillance defaillant defaillante casse correctif
        curatif storing gefaald falen kapot uitval uitgevallen correctief falla fallo fallado fallida fallido averia
        averiado roto correctivo breakdownrepair breakdownmaintenance emergencyrepair emergencymaintenance
        unplannedmaintenance unscheduledmaintenance unscheduledreplacement failurereplacement failedinservice""",
    Kind.FOUND_FAILED: "left leftcensored foundfailed linkszensiert",
    Kind.INTERVAL: "interval intervalcensored intervallzensiert",
    Kind.REMOVAL: """removed removal retired decommissioned sold withdrawn ausbau ausgebaut
        stillgelegt depose retire verwijderd uitgebouwd retirado desmontado baja""",
    Kind.REPLACEMENT: """pm preventive preventative preventivemaintenance preventativemaintenance preventivereplacement
        preventativereplacement preventiveremoval preventivelyreplaced replacedpreventively planned plannedreplacement
        scheduled scheduledreplacement scheduledremoval replaced replacement replace renewed renewal overhaul
        overhauled changed changeout exchanged swapped praventiv vorbeugend geplant austausch ausgetauscht getauscht
        tausch wechsel gewechselt ersetzt preventif remplace remplacement remplacementpreventif preventief vervangen
        vervanging preventievevervanging preventivo reemplazo reemplazado sustitucion sustituido cambio
        reemplazopreventivo wartung ppm plannedmaintenance scheduledmaintenance""",
    Kind.INSTALLATION: """install installed installation fitted new commissioned commissioning start startup einbau
        eingebaut inbetriebnahme installiert neu pose installe miseenservice installatie geinstalleerd geplaatst
        ingebouwd nieuw instalacion instalado puestaenmarcha""",
    Kind.RUNNING: _IN_SERVICE
    + """ s c suspended suspension suspend susp censored censor cens right rightcensored survived survivor surviving
        unfailed notfailed nofailure nonfailure runout zensiert rechtszensiert suspendiert uberlebt keinausfall censure
        suspendu gecensureerd censurado suspendido""",
    Kind.END: "end ended endofobservation observationend endoftest endofstudy ende beobachtungsende fin einde",
    Kind.IGNORE: """inspection inspected insp inspektion inspectie inspeccion lubrication cleaning reading
        meterreading""",
}
_KINDS = {word: kind for kind, words in _WORDS.items() for word in words.split()}
IN_SERVICE = frozenset(_IN_SERVICE.split())
_YES = frozenset(["1", "true", "yes", "y", "x", "ja", "j", "wahr", "oui", "vrai", "waar", "si", "verdadero"])
_NO = frozenset(["0", "false", "no", "n", "nein", "falsch", "non", "faux", "nee", "onwaar", "falso"])
_VAGUE = frozenset(["replaced", "replacement", "replace", "removed", "removal", "changed", "exchanged", "swapped"])
_LEGEND = re.compile(r"(\w[\w ]*?) *[=:] *(\w+(?: [^\W\d]+(?! *[=:])\b)*)")
_PAIRS = (("t", "f"), ("w", "f"), ("v", "f"), ("s", "n"), ("o", "n"))  # Yes and no, where a column holds just these.
_SAYS_RENEWAL = re.compile(
    "replac|renew|overhaul|chang|swap|remov|tausch|wechsel|ersetz|remplac|vervang|reempl|susti|cambio"
)
_MOST_ASKED = 12


def key_of(word: str) -> str:
    """What is the same in every spelling of a word."""
    word = word.strip()
    if number := re.fullmatch(r"(-?\d+)(?:[.,]0+)?", word):
        return number[1]
    if word.lower() == "(blank)":
        return ""
    if re.fullmatch(r"[\d.,+-]+", word) or not (key := squashed(word)):
        return word
    return key + "?" * ("?" in word)  # A word in doubt is not that word.


def explained(options: ImportOptions) -> dict[str, Kind]:
    """The caller's words, by key."""
    kinds: dict[str, Kind] = {}
    for name, words in options.words.items():
        for word in words:
            if (kind := kinds.setdefault(key_of(word), Kind[name.upper()])) != Kind[name.upper()]:
                both = [f"{kind.name.lower()}_words", f"{name}_words"]
                raise Unclear(f"{quoted(word)} is in `{both[0]}` and `{both[1]}`. Keep one.", options=both, value=word)
    return kinds


def usual_kind(word: str) -> Kind:
    return _KINDS.get(key_of(word), Kind.UNKNOWN) if len(word) < 60 else Kind.UNKNOWN


def is_yes(word: str) -> bool:
    return key_of(word) in _YES


def is_flag(word: str) -> bool:
    return key_of(word) in _YES | _NO


@dataclass(frozen=True, eq=False)
class States:
    column: Column
    by_word: list[Kind]  # For each of the column's distinct texts.
    guessed: bool  # Whether flags were read under a header that does not give their sense.

    @property
    def kinds(self) -> Integers:
        return np.array(self.by_word, np.int8)[self.column.cells.distinct[1]].astype(np.int64)

    def only_planned(self) -> Flags:
        """The rows taken for replacements whose word, such as PM, says only that the work was planned."""
        texts, codes = self.column.cells.distinct
        planned = np.equal(self.by_word, Kind.REPLACEMENT)
        planned[planned] = [not _SAYS_RENEWAL.search(key_of(texts[code])) for code in np.flatnonzero(planned)]
        return np.asarray(planned[codes])

    def settled(
        self,
        options: ImportOptions,
        caveats: list[Caveat],
        *,
        running: Flags | None = None,
        unused: Flags | None = None,
    ) -> tuple[Integers, tuple[Word, ...]]:
        """Each row's kind, and an account of the words.

        A blank needs no explaining in a row that is `running`, and no word does in a row that is `unused`.
        """
        column, kinds = self.column, self.kinds
        texts, codes = column.cells.distinct
        if running is not None:
            kinds[running & (column.cells.size == 0) & (kinds == Kind.UNKNOWN)] = Kind.RUNNING
        if options.other_words == "ignore" or unused is not None:
            kinds[(kinds == Kind.UNKNOWN) & (options.other_words == "ignore" or unused)] = Kind.IGNORE
        if (unknown := kinds == Kind.UNKNOWN).any():
            if options.bad_rows == "skip":
                column.check(unknown & (column.cells.size == 0), "{} does not say what happened.")
            raise self._ask(unknown, options)
        if self.guessed:
            detail = f"In {quoted(column.name)}, 1 or yes was read as a failure. If it is none, set `censored_column`."
            caveats.append(Caveat("flag_assumed", detail))
        given = explained(options)
        if vague := [text for text in texts[:1000] if key_of(text) in _VAGUE and key_of(text) not in given]:
            detail = f"{listed(vague)} was read as no failure. If the part had failed, put it in `failure_words`."
            caveats.append(Caveat("word_assumed", detail))
        counts = np.bincount(codes * len(Kind) + kinds)
        account = []
        for pair in np.flatnonzero(counts)[:1000].tolist():
            code, kind = divmod(pair, len(Kind))
            name = "failure" if kind == Kind.INTERVAL else Kind(kind).name.lower()
            account.append(Word(texts[code] or "(blank)", name, int(counts[pair])))
        return kinds, tuple(account)

    def _ask(self, unknown: Flags, options: ImportOptions) -> Unclear:
        """A question for each unknown word, or one for them all where they may be no words for events at all."""
        column, (texts, codes), names = self.column, self.column.cells.distinct, [f"{kind}_words" for kind in KINDS]
        counts = np.bincount(codes[unknown], minlength=len(texts))
        present = np.flatnonzero(counts).tolist()
        words = [texts[code] or "(blank)" for code in present]
        commonest = {"failure_words": (texts[int(counts.argmax())] or "(blank)",), "other_words": "ignore"}

        def question(message: str, rows: Flags, word: str, *first: str) -> Unclear:
            return Unclear(
                message,
                column=column.name,
                options=[*first, *names, "other_words"],
                choices=[column.name] * bool(first),
                value=word,
                rows=column.rows[rows],
                meanwhile={first[0]: column.name} if first else commonest,
            )

        if all(key_of(word).isdigit() for word in words) and (
            column.role != "event" or not self._may_name_parts(options)
        ):
            message = f"The meaning of {listed(words)} is not known. If they are codes, put each in `failure_words`, "
            message += "`running_words` or their like. If they count the units that failed at the row's age, set "
            message += "`failures_column`. One unit's failures over all its hours are no lives: send their totals to "
            return question(message + "/v1/gamma/update.", unknown, words[0])
        if unknown.all() and self._may_name_parts(options):
            message = (
                f"{listed(words)} are not known events. If they are the parts that failed, set `component_column` "
            )
            message += "to this column, or if they are the ways of failing, `cause_column`. Otherwise put each in "
            message += "`failure_words`, `replacement_words` or their like."
            return question(message, unknown, words[0], "component_column", "cause_column")
        cure = "Put it in `failure_words`, `replacement_words`, `running_words`, `ignore_words` or their like, or set "
        cure += "`other_words` to ignore."
        asked = sorted(np.argsort(-counts, kind="stable")[: min(len(present), _MOST_ASKED)].tolist())
        first, *others = (
            question(f"{quoted(word)} is not a known state or event. {cure}", unknown & (codes == code), word)
            for code in asked
            for word in [texts[code] or "(blank)"]
        )
        if rest := [word for code, word in zip(present, words, strict=True) if code not in asked]:
            message = f"Nor are these rarer words known: {listed(rest)}. {cure.replace(' it ', ' each ')}"
            others.append(question(message, unknown & ~np.isin(codes, asked), rest[0]))
        first.others = others
        return first

    def _may_name_parts(self, options: ImportOptions) -> bool:
        column = self.column
        flags = all(is_flag(text) or not text for text in column.cells.distinct[0][:9])
        return column.role == "event" and "failed_on" in senses(column.name) and not flags and not options.event_column


def read_states(column: Column, options: ImportOptions) -> States:
    """What each word means. Flags take their sense from the header; words keep their own under any header."""
    keys, given = [key_of(text[:200]) for text in column.cells.distinct[0]], explained(options)
    present, meant, name = set(keys) - set(given), senses(column.name), squashed(column.name)
    yes, no = set(_YES), set(_NO)
    for true, false in _PAIRS:
        if present - {""} == {true, false} or present == {true} == {"t"}:
            yes, no = {true}, {false}
    if present - {""} == {"x"}:
        no.add("")
    planned = marks_planned_work(column.name) and column.role != "censored"
    reverse = planned or column.role == "censored" or "censored" in meant
    legend = _legend(column.name) if options.censored_column is None else {}
    if "censor" in meant and not reverse and options.state_column is None and not legend.keys() & {"0", "1"}:
        if present & {"0", "1"}:  # Statistics packages differ.
            message = "{} could mean censored or failed. If 1 is censored, name this column as `censored_column`; "
            message += "if 1 is a failure, as `state_column`."
            flagged = np.array([key in ("0", "1") for key in keys])[column.cells.distinct[1]]
            column.settle(flagged, message, "censored_column", "state_column", choices=[column.name])
        reverse = True
    flags = dict.fromkeys(no if reverse else yes, Kind.FAILURE)
    failing = set(flags)
    if planned:
        flags |= dict.fromkeys(yes, Kind.REPLACEMENT)
    elif column.role != "event":  # In a log, "no failure" does not say whether the part was replaced.
        flags |= dict.fromkeys(yes if reverse else no, Kind.RUNNING)
    if reverse and name == "c":
        flags |= {"-1": Kind.FOUND_FAILED, "2": Kind.INTERVAL}
    elif "2" in present and "0" not in keys and "1" in keys:  # In R's survival package, 2 is the failure.
        flags = {}
    if legend:
        flags = _by_legend(legend, flags, column.role == "event")
        failing = {key for key, kind in flags.items() if kind == Kind.FAILURE}
    sensed = reverse or legend or FAILURE_FLAGS.search(name)
    if column.role == "event" and not sensed and present & no:  # Yes may as well mark the work that was planned.
        flags = {}
    for key in set(keys) & set(given):  # A caller who gives another coding gets none of the usual one.
        if (key.isdigit() or key in yes | no) and (given[key] <= Kind.REPAIR) != (key in failing):
            flags = {}
    usual = {key: Kind.UNKNOWN if key in yes | no else _KINDS.get(key, Kind.UNKNOWN) for key in keys}
    if column.role != "event":  # In a life table, a part that was inspected is still a life.
        usual = {key: Kind.UNKNOWN if kind == Kind.IGNORE else kind for key, kind in usual.items()}
    by_word = [given.get(key, flags.get(key, usual[key])) for key in keys]
    guessed = bool(present & set(flags)) and not sensed
    return States(column, by_word, guessed)


def _legend(header: str) -> dict[str, str]:
    """What a header such as "Status (0=failed, 1=running)" says of its codes."""
    pairs = [(key_of(left), key_of(right)) for left, right in _LEGEND.findall(header[:200].rpartition("(")[2])]
    pairs = [(right, left) if right.isdigit() else (left, right) for left, right in pairs]
    return {code: meaning for code, meaning in pairs if code.isdigit() or code in _YES | _NO}


def _by_legend(legend: dict[str, str], flags: dict[str, Kind], log: bool) -> dict[str, Kind]:
    """The header's own coding. Where it explains one of 0 and 1, the other is the opposite."""
    kinds = {code: flags.get(meaning, _KINDS.get(meaning, Kind.UNKNOWN)) for code, meaning in legend.items()}
    for code, other in ("01", "10", "yn", "ny", ("yes", "no"), ("no", "yes")):
        if kinds.get(code, Kind.UNKNOWN) != Kind.UNKNOWN and len(legend) == 1 and not log:
            kinds.setdefault(other, Kind.RUNNING if kinds[code] == Kind.FAILURE else Kind.FAILURE)
    return kinds
