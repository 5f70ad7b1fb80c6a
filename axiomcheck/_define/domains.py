"""Domains: the elections to which a question is restricted."""

from collections.abc import Callable
from typing import overload

from axiomcheck._define.base import (
    Definition,
    UserFunction,
    crash_of,
    decorator,
    fault_of,
    on_election,
)
from axiomcheck._errors import NotEncodableError
from axiomcheck._model.election import election_of
from axiomcheck._model.instance import Instance
from axiomcheck._numbers.amounts import plain_option
from axiomcheck._numbers.conditions import Condition, Formula
from axiomcheck._timing.deadline import poll


class Domain(Definition):
    """A set of elections. `--domain` takes its name."""

    def __init__(self, function: UserFunction, name: str | None, neutral: bool) -> None:
        super().__init__(function, name)
        self.function, self.neutral = function, neutral

    def condition(self, election: Instance) -> Condition:
        """Whether the election is in the domain: a formula, if its amounts are unknowns."""
        poll()
        try:
            inside = self.function(election_of(election))
        except NotEncodableError:
            raise
        except Exception as error:
            fault = crash_of(self, error)
            raise (on_election(fault, election) if _is_plain(election) else fault) from error
        if isinstance(inside, Formula) or isinstance(inside := plain_option(inside), bool):
            return inside
        raise fault_of(self, f"returned {inside!r}; it must return True or False")


def _is_plain(election: Instance) -> bool:
    return election.money_is_plain and type(election.voters) is int


@overload
def domain(function: UserFunction, /) -> Domain: ...
@overload
def domain(
    *, name: str | None = None, neutral: bool = False
) -> Callable[[UserFunction], Domain]: ...
def domain(
    function: UserFunction | None = None, /, *, name: str | None = None, neutral: bool = False
) -> object:
    """Declare a domain: a function that says whether an election belongs to it.

    `neutral` promises that names and order of items do not matter.
    """
    return decorator(function, lambda function: Domain(function, name, neutral))
