"""Rules built from others: by rerunning one at higher limits, or by running several in turn."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NoReturn

from axiomcheck._define.base import fault_of
from axiomcheck._define.reruns import Reruns
from axiomcheck._define.rules import DefinedRule, Rule
from axiomcheck._errors import AxiomcheckError, DefinitionError, NotEncodableError
from axiomcheck._model.election import election_of
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.moving_amount import MovingAmount
from axiomcheck._numbers.sealed import refuse, tracing
from axiomcheck._numbers.terms import Number, as_amount, known_positive
from axiomcheck._timing.deadline import poll
from axiomcheck._trace.guards import require_traceable
from axiomcheck._winners.shortcuts import remembered_outcome

_RERUNS_BEFORE_A_JUMP = 12
_RERUN = "a rule that is rerun at ever higher limits, with no bound on how often"


@dataclass
class _Streak:
    """How often the reruns have given the same winners, and when it pays to try a jump."""

    patience: int
    length: int = 0


class RaisingRule(DefinedRule):
    def __init__(
        self,
        function: Callable[..., Number | None],
        name: str | None,
        neutral: bool,
        base: DefinedRule,
    ) -> None:
        super().__init__(function, name, neutral)
        self.base = base
        self.first_is_quick = base.first_is_quick

    def functions(self) -> list[object]:
        return [self.function, *self.base.functions()]

    def process(self, election: Instance) -> NoReturn:
        refuse(_RERUN)

    def _masks(self, election: Instance, tied: bool) -> Iterable[int]:
        if not election.money_is_plain:
            if not tied and (known := remembered_outcome(self, election)) is not None:
                return [known]
            refuse(_RERUN)
        return set(map(election.mask, self._outcomes(election, tied)))

    def _outcomes(self, election: Instance, tied: bool) -> Iterator[Budget]:
        limit = election.limit
        streak = _Streak(_RERUNS_BEFORE_A_JUMP + len(election.profile.counts))
        reruns = Reruns(self.base, election, tied)
        outcomes = raised = self.base.winners_of(election, tied)
        while outcomes:
            poll()
            steps = {outcome: self.step_after(election, outcome) for outcome in outcomes}
            yield from (outcome for outcome, step in steps.items() if step is None)
            if not (unfinished := [outcome for outcome, step in steps.items() if step]):
                return
            if any(steps[outcome] != steps[unfinished[0]] for outcome in unfinished):
                raise fault_of(self, "asks for different raises after outcomes that are tied")
            step = steps[unfinished[0]] or 0
            if streak.length >= streak.patience:
                skipped = self._idle_steps(election.with_limit(limit), step, raised, tied)
                if skipped is None:
                    yield from unfinished
                    return
                limit += skipped * step
                streak = _Streak(streak.patience * (2 if skipped < streak.patience else 1))
            limit += step
            previous, raised = raised, reruns.at(limit, step, unfinished[0])
            streak.length = streak.length + 1 if raised == previous else 0
            outcomes = tuple(filter(election.fits, raised))
            if len(outcomes) < len(raised):
                yield from unfinished

    def step_after(self, election: Instance, outcome: Budget) -> Amount | None:
        step: Amount | None = self.function(election_of(election), outcome, **self.options)
        if step is not None and (isinstance(step, bool) or (step := as_amount(step)) <= 0):
            raise fault_of(
                self, f"returned {step}; it must return a positive raise, or None to stop"
            )
        return step

    def _idle_steps(
        self, election: Instance, step: Amount, winners: tuple[Budget, ...], tied: bool
    ) -> int | None:
        """How many more raises change no comparison that the base rule makes; None if all."""
        slider = MovingAmount()
        moving = election.with_limit(
            as_amount(known_positive(election.limit + step * slider.steps))
        )
        try:
            for function in self.base.functions():
                require_traceable(function)
            with tracing():
                followed = self.base.winners_of(moving, tied)
        except (AxiomcheckError, NotEncodableError):  # It needs plain numbers.
            return 0
        idle = None if slider.horizon is None else slider.horizon - 1
        there = election.with_limit(election.limit + step * (10**30 if idle is None else idle))
        return idle if followed == winners == self.base.winners_of(there, tied) else 0


def raising(
    base: Rule, /, *, name: str | None = None, neutral: bool = False
) -> Callable[[Callable[..., Number | None]], Rule]:
    """Declare a rule that reruns `base` at higher limits, while its outcome fits the real one.

    `function(election, outcome)` returns by how much to raise the limit next, or None to keep the
    outcome. When a rerun's outcome does not fit, the one before it wins. Reruns that cannot differ
    are skipped.
    """
    if not isinstance(base, DefinedRule):
        raise DefinitionError("write @raising(rule), with the rule that is to be rerun")
    if base.overspends:
        raise DefinitionError(f"@raising cannot rerun {base.name}, which may overspend")
    return lambda function: RaisingRule(function, name, neutral, base)


class StagedRule(DefinedRule):
    @property
    def stages(self) -> tuple[DefinedRule, ...]:
        stages = self.function(**self.options)
        listed = tuple(stages) if isinstance(stages, tuple | list) else ()
        if not listed or not all(isinstance(stage, DefinedRule) for stage in listed):
            raise fault_of(self, f"returned {stages!r}; it must return a tuple of rules")
        if any(stage.overspends for stage in listed):
            raise fault_of(self, "has a stage that may overspend; use @rule(overspends=True)")
        return listed

    @property
    def first_is_quick(self) -> bool:  # type: ignore[override]
        return all(stage.first_is_quick for stage in self.stages)

    def functions(self) -> list[object]:
        return [self.function, *(own for stage in self.stages for own in stage.functions())]

    def process(self, election: Instance) -> NoReturn:
        refuse("a rule that runs others in stages")

    def _masks(self, election: Instance, tied: bool) -> Iterable[int]:
        first, *later = self.stages
        outcomes: Iterable[Budget] = first.winners_of(election, tied)
        for stage in later:
            outcomes = {
                funded | more
                for funded in outcomes
                for more in stage.winners_of(_left_by(election, funded), tied)
            }
        return map(election.mask, outcomes)


def _left_by(election: Instance, funded: Budget) -> Instance:
    rest = election.only(item for item in election.items if item not in funded)
    return rest.with_limit(election.limit - election.cost(election.ordered(funded)))


def in_stages(
    *, name: str | None = None, neutral: bool = False
) -> Callable[[Callable[..., Sequence[Rule]]], Rule]:
    """Declare a rule that runs others in turn, each on the items and the money that are left.

    The function takes only the rule's options, if it has any, and returns those rules.
    """
    return lambda function: StagedRule(function, name, neutral)
