"""The three questions, from names and options. Solvers are imported only when they are used."""

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, TypedDict, Unpack

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.catalogue import select_axioms, select_domains, select_rules
from axiomcheck._define.domains import Domain
from axiomcheck._define.rules import Rule
from axiomcheck._errors import InputError, unknown_name
from axiomcheck._model.answers import Comparison, Compatibility, Implication
from axiomcheck._model.settings import Settings, Ties
from axiomcheck._tasks.supervision import command

if TYPE_CHECKING:
    from axiomcheck._theory.reduction import Inquiry

Axioms = Iterable[Axiom | str] | Axiom | str
Progress = Callable[[str, int, int | None], None]

COMPARED_TIES = ("possible", "order")


class Options(TypedDict, total=False):
    """The flags of `compatible`, `implies` and `compare`, under the same names."""

    domain: Iterable[Domain | str] | Domain | str | None
    items: int | None
    voters: int | None
    cost: int | None
    samples: int | None
    seed: int
    timeout: float
    processor_time: bool


@command
def compatible(axioms: Axioms, **options: Unpack[Options]) -> Compatibility:
    """Decide whether some resolute rule satisfies all the axioms.

    The answer's `verdict` is `"impossible"`, `"possible"`, `"bounded"` or `"unknown"`. If it is
    impossible, `core` has the elections that show it. The options are `domain`, `items`, `voters`,
    `cost`, `samples`, `seed`, `timeout` and `processor_time`, as for `check`.
    """
    return ask_compatible(axioms, inquiry_of(options))


@command
def implies(premises: Axioms, conclusion: Axiom | str, **options: Unpack[Options]) -> Implication:
    """Decide whether every outcome that meets the premises meets the conclusion.

    All are axioms about one outcome, and no rule is involved. The answer has a `verdict`, and if
    that is `"violated"`, a `witness` with an `election` and an `outcome`. The options are those of
    `compatible`.
    """
    return ask_implies(premises, conclusion, inquiry_of(options))


@command
def compare(
    first: Rule | str, second: Rule | str, *, ties: Ties = "possible", **options: Unpack[Options]
) -> Comparison:
    """Decide whether two rules have the same winning budgets, or by `order` the same outcome.

    The answer has a `verdict`, and if that is `"violated"`, a `witness` with an `election` and the
    `winners` of each rule. The options are those of `compatible`.
    """
    return ask_compare(first, second, inquiry_of(options, ties))


def inquiry_of(
    options: Mapping[str, object], ties: Ties = "possible", progress: Progress = lambda *_: None
) -> "Inquiry":
    from axiomcheck._tasks.runner import Runner
    from axiomcheck._theory.reduction import Inquiry

    for option in options.keys() - Options.__annotations__.keys():
        raise unknown_name("option", option, Options.__annotations__)
    if ties not in COMPARED_TIES:
        raise InputError("two rules are compared with ties read as 'possible' or as 'order'")
    settings = Settings.of({k: v for k, v in options.items() if k != "domain"} | {"ties": ties})
    return Inquiry(settings, select_domains(options.get("domain")), Runner(progress=progress))


def ask_compatible(axioms: Axioms, inquiry: "Inquiry") -> Compatibility:
    from axiomcheck._theory.compatibility import compatibility

    return compatibility(_axioms(axioms), inquiry)


def ask_implies(premises: Axioms, conclusion: Axiom | str, inquiry: "Inquiry") -> Implication:
    from axiomcheck._theory.implication import implication

    if isinstance(conclusion, str) and "," in conclusion:
        raise InputError(f"the conclusion is one axiom, not {conclusion!r}; premises come first")
    given, (wanted,) = _axioms(premises), select_axioms([conclusion])
    _axioms([*given, wanted])
    return implication(given, wanted, inquiry)


def ask_compare(first: Rule | str, second: Rule | str, inquiry: "Inquiry") -> Comparison:
    from axiomcheck._theory.comparison import comparison

    # Names are looked up first, so that two definitions of one name are refused.
    rules = select_rules([select_rules([each])[0] for each in (first, second)[first == second :]])
    return comparison((rules[0], rules[-1]), inquiry)


def _axioms(wanted: Axioms) -> list[Axiom]:
    """Names are looked up first, so that two definitions of one name are refused."""
    if isinstance(wanted, str) or not isinstance(wanted, Iterable):
        return select_axioms(wanted or [])
    return select_axioms([select_axioms([each])[0] for each in wanted])
