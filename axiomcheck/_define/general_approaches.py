"""`@approach`: any other way to make a rule of each satisfaction function."""

import copy
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from axiomcheck._define.base import crash_of, fault_of
from axiomcheck._define.determinism import require_deterministic
from axiomcheck._define.rules import DefinedRule, Rule
from axiomcheck._define.satisfaction import Approach, Satisfaction
from axiomcheck._errors import AxiomcheckError, InputError
from axiomcheck._winners.valuation import valuation_of


def approach(
    *, name: str | None = None, additive: bool = False
) -> Callable[[Callable[[Satisfaction], Rule]], Approach]:
    """Declare an approach by a function that takes a satisfaction function and returns a rule.

    With `additive`, it applies only where a set is worth the sum of what its items are worth.
    """
    return lambda function: Approach(function, name, partial(_applied, additive=additive))


def _applied(approach: Approach, satisfaction: Satisfaction, additive: bool) -> DefinedRule:
    name = f"{approach.name}-{satisfaction.name}"
    try:
        flaw = additive and valuation_of(satisfaction.function).why_not_additive
    except Exception as error:
        raise crash_of(satisfaction, error) from error
    if flaw:
        require_deterministic(satisfaction)
        raise InputError(
            f"{name} needs an additive satisfaction function, but for {satisfaction.name}, {flaw}"
        )
    try:
        made = approach.function(satisfaction)
    except AxiomcheckError:
        raise
    except Exception as error:
        raise crash_of(approach, error) from error
    if not isinstance(made, DefinedRule):
        raise fault_of(approach, f"returned {made!r}; it must return a rule")
    rule = copy.copy(made)
    rule.name, rule.made_of = name, (approach, satisfaction)
    rule.meaning = f"{approach.meaning} Satisfaction: {satisfaction.meaning or satisfaction.name}"
    builtin = approach.origin.builtin and satisfaction.origin.builtin
    written = approach if satisfaction.origin.builtin else satisfaction
    rule.origin = replace(written.origin, builtin=builtin)
    return rule
