"""The weights that refute a price system, as a witness carries them."""

import re
from collections.abc import Callable, Mapping
from functools import partial

from axiomcheck._define.combinators import HAS_PRICES
from axiomcheck._define.prices import Market, Weights
from axiomcheck._errors import InputError
from axiomcheck._model.instance import Budget, Instance

_KEY = "certificate"
_WHOLE = re.compile("-?[0-9]{1,4000}")


def told(election: Instance, outcome: Budget) -> dict[str, object]:
    """With the items at odds: those `paid_for`, and the `unfunded` ones of so many `voters`."""
    if outcome not in election.certificates:
        return {}
    weights = election.certificates[outcome]()
    weighty = election.ordered(item for item, weight in weights.items() if weight > 0)
    unfunded = [item for item in weighty if item not in outcome]
    wanted = election.mask(unfunded)
    return {
        "paid_for": [item for item in weighty if item in outcome],
        "unfunded": unfunded,
        "voters": sum(n for ballot, n in election.profile.counts.items() if ballot & wanted),
        _KEY: {item: str(weight) for item, weight in weights.items()},  # JSON numbers may round.
    }


def saved_weights(change: Mapping[str, object]) -> Weights | None:
    """The certificate of a saved witness, if it has one."""
    if _KEY not in change:
        return None
    saved = change[_KEY]
    if not isinstance(saved, dict) or not all(_WHOLE.fullmatch(str(w)) for w in saved.values()):
        raise InputError("its certificate is not one whole number for each item")
    return {item: int(weight) for item, weight in saved.items()}


def refutes(weights: Weights, run_axiom: Callable[[], object]) -> bool:
    """Whether the weights refute a price system that the axiom asks about. No solver is asked.

    An axiom may ask about others first. Those get each answer in turn, just to let it go on.
    """
    refuted = False

    def has_prices(supposed: bool, market: Market) -> bool:
        nonlocal refuted
        if market.refuted_by(weights):
            refuted = True
            return False
        return supposed

    for supposed in (True, False):
        token = HAS_PRICES.set(partial(has_prices, supposed))
        try:
            run_axiom()
        finally:
            HAS_PRICES.reset(token)
        if refuted:
            return True
    return False
