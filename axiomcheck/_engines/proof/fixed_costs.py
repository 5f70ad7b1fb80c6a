"""Showing that a domain makes all costs equal, or 1, in an election of any size."""

import contextlib

from axiomcheck._define.domains import Domain
from axiomcheck._engines.proof.abstraction import Abstraction
from axiomcheck._engines.proof.obligations import Costs, Obligation
from axiomcheck._errors import NoProofError, NotEncodableError
from axiomcheck._ir.build import cost_of
from axiomcheck._ir.nodes import Sort, Var
from axiomcheck._model.results import Step
from axiomcheck._read.domains import read_domain

_ANY_TWO = Var("one", Sort.ITEM), Var("other", Sort.ITEM)


def fixed_costs(domains: tuple[Domain, ...]) -> tuple[Costs, list[Step]]:
    """Raises `NoProofError` if that cannot be shown of any one of the domains."""
    for unit in (True, False):
        for domain in domains:
            with contextlib.suppress(NoProofError, NotEncodableError):
                return "unit" if unit else "equal", _steps(domain, unit)
    raise NoProofError("no domain is known to fix the costs")


def _steps(domain: Domain, unit: bool) -> list[Step]:
    election = Abstraction({}, _ANY_TWO)
    inside = election.value(read_domain(domain))
    one, other = (election.value(cost_of(item)) for item in _ANY_TWO)
    return Obligation([inside, *election.facts]).discharged(
        "unit costs" if unit else "equal costs",
        f"In the domain {domain.name}, every item costs {'1' if unit else 'the same'}.",
        one == 1 if unit else one == other,
    )
