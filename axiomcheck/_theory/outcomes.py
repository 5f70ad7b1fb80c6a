"""Whether one outcome, as the only winner, fails an axiom, on any kind of number."""

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.base import crash_of
from axiomcheck._define.parameters import Item, Items
from axiomcheck._errors import AxiomcheckError, NotEncodableError
from axiomcheck._model.grammar import listed
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._numbers.conditions import Condition, all_of, any_of, negate
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import is_opaque
from axiomcheck._theory.unnamed_elections import every_part


def fails(axiom: Axiom, election: Instance, outcome: Budget) -> Condition:
    form = axiom.form
    if not {Item, Items}.issuperset(form.kinds.values()) and not _is_plain(election):
        refuse("an axiom about one outcome that ranges over voters, splits or merges")
    try:
        choices = form.choices(election, every_part(election) if form.split else 0)
        return any_of(form.objected(election, each, outcome) for each in choices)
    except (AxiomcheckError, NotEncodableError):
        raise
    except Exception as error:
        if is_opaque(election.voters):
            raise
        raise crash_of(axiom, error) from error


def meets(axioms: list[Axiom], election: Instance, outcome: Budget) -> Condition:
    return all_of(negate(fails(axiom, election, outcome)) for axiom in axioms)


def sole_winner_notes(axioms: list[Axiom]) -> tuple[str, ...]:
    names = listed(axiom.name for axiom in axioms if axiom.form.wins)
    return (f"in {names}, the outcome is taken to be the only winning budget",) * bool(names)


def _is_plain(election: Instance) -> bool:
    return election.money_is_plain and type(election.voters) is int
