"""Axioms declared with `per=`, which any other satisfaction function can be put into."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeAlias

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.base import Definition, UserFunction
from axiomcheck._define.satisfaction import Satisfaction

Implied: TypeAlias = Iterable[str] | Callable[[Satisfaction], Iterable[str]]
"""The weaker families, or a function that gives them for any satisfaction function."""


class FamilyAxiom(Axiom):
    """One axiom of a family. `family` is the name without the satisfaction function's."""

    def __init__(
        self,
        function: UserFunction,
        name: str | None,
        implies: Implied,
        neutral: bool,
        satisfaction: Satisfaction,
    ) -> None:
        super().__init__(
            function, name, () if callable(implies) else implies, neutral, satisfaction
        )
        self.satisfaction, self._implied = satisfaction, implies if callable(implies) else ()
        self.family = self.name.removesuffix(f"-{satisfaction.name}")

    @property
    def implies(self) -> tuple[str, ...]:
        """A function given as `implies=` is asked each time, as the satisfaction may change."""
        weaker = self._implied(self.satisfaction) if callable(self._implied) else self._weaker
        families = [weaker] if isinstance(weaker, str) else weaker
        return tuple(f"{family}-{self.satisfaction.name}" for family in families)

    def extended_to(self, satisfaction: Satisfaction) -> FamilyAxiom:
        """The family's axiom for a satisfaction function that its `per=` does not list.

        A list given as `implies=` is a promise about the listed ones only, so it is dropped.
        """
        form = self.form
        member = FamilyAxiom(form.function, self.family, self._implied, form.neutral, satisfaction)
        member.made_of = (self, satisfaction)
        # No test has tried its promises and its formulas, so it is treated as a user's.
        member.origin = replace(
            (satisfaction if self.origin.builtin else self).origin, builtin=False
        )
        return member


def families(definitions: Iterable[Definition]) -> dict[str, list[FamilyAxiom]]:
    """The declared members of each. An axiom written for just one function has no family."""
    found: dict[str, list[FamilyAxiom]] = {}
    for axiom in definitions:
        if isinstance(axiom, FamilyAxiom) and not axiom.made_of:
            found.setdefault(axiom.family, []).append(axiom)
    return {family: members for family, members in found.items() if len(members) > 1}
