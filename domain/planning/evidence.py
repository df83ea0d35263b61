"""What is known of a part, and how to weigh it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Literal, get_args

from domain import checks
from domain.elicitation.panel import Expert
from domain.errors import InvalidInput
from domain.inference.dirichlet_prior import Base
from domain.inference.priors import USUAL_PANEL_ERROR
from domain.records import Records

Method = Literal["auto", "parametric", "model_average", "dirichlet_process"]

_DIRICHLET_OPTIONS = ("support", "base", "concentration")
_PANEL_ERRORS = (1e-4, 2.0)


@dataclass(frozen=True, eq=False)
class Evidence:
    """What is known of a part: experts, records or both, and the `method` that combines them.

    `panel_error` is the typical relative error of the experts' ages, and scales all uncertainty about their answers.
    `support`, `base` and `concentration` belong to the Dirichlet process, and select it under method `auto`.
    """

    experts: Sequence[Expert] = ()
    records: Records = field(default_factory=Records)
    method: Method = "auto"
    support: tuple[float, float] | None = None
    base: Base | None = None
    concentration: float | None = None
    panel_error: float = USUAL_PANEL_ERROR

    may_be_empty: ClassVar[bool] = False

    def __post_init__(self) -> None:
        checks.one_of(self.method, get_args(Method), "method")
        if self.method in ("parametric", "model_average") and self._dirichlet_options:
            message = f"Belongs to method `dirichlet_process`, not `{self.method}`. Leave it out, or use that method."
            raise InvalidInput(message, self._dirichlet_options[0])
        least, most = _PANEL_ERRORS
        if not least <= self.panel_error <= most:
            message = f"Must be a share from {least:g} to {most:g}, such as 0.3 for 30%, not {self.panel_error:g}."
            raise InvalidInput(message, "panel_error")
        if not self.experts:
            self._check_records_alone()

    def _check_records_alone(self) -> None:
        if not len(self.records) and not self.may_be_empty:
            raise InvalidInput("Give at least one expert, or some `records`.", "experts")
        if self.method_used == "dirichlet_process":
            cure = f"leave out `{self._dirichlet_options[0]}`" if self.method == "auto" else "use method `auto`"
            raise InvalidInput(f"A Dirichlet process needs at least one expert. For records alone, {cure}.", "experts")
        if self.is_empty and not self.may_be_empty:
            message = "No part on record has served for any time. Add parts that have, or give at least one expert."
            raise InvalidInput(message, "records", "age")

    @property
    def is_empty(self) -> bool:
        """Whether there is no expert, and no part on record has served for any time."""
        return not self.experts and not (self.records.age > self.records.entry_age).any()

    @property
    def _dirichlet_options(self) -> list[str]:
        return [name for name in _DIRICHLET_OPTIONS if getattr(self, name) is not None]

    @property
    def method_used(self) -> Method:
        if self.method != "auto":
            return self.method
        return "dirichlet_process" if self._dirichlet_options else "model_average"

    @property
    def oldest_age_stated(self) -> float:
        """The greatest age that any expert who counts speaks of."""
        return max((expert.stated.oldest_age for expert in self.experts if expert.weight > 0), default=0.0)


class MemberEvidence(Evidence):
    """What is known of one type of a family. That may be nothing, since the others stand in for it."""

    may_be_empty = True
