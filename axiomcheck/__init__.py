"""Counterexamples and proofs for participatory-budgeting rules and axioms.

The names below are public, as are the modules `euclidean`, `pabutools`, `strategies` and `testing`.
"""

from axiomcheck import _cli  # noqa: F401  First, for a Ctrl-C during the imports below.
from axiomcheck._api import audit, check, find_axiom, find_rule, read_election, read_rule, table
from axiomcheck._define.approaches import Greedy, Max, Prop
from axiomcheck._define.axiom_decorator import axiom
from axiomcheck._define.axioms import Axiom
from axiomcheck._define.catalogue import load
from axiomcheck._define.claims import Change, Join, Objection, Premise, any_funded, funded
from axiomcheck._define.combinators import largest_group, payable, solvable, subsets
from axiomcheck._define.completions import in_stages, raising
from axiomcheck._define.domains import domain
from axiomcheck._define.general_approaches import approach
from axiomcheck._define.parameters import Item, Items, Merge, Outcome, Split, Voter, Wins
from axiomcheck._define.rules import Pick, Rule, Run, rule, sequential
from axiomcheck._define.satisfaction import (
    Satisfaction,
    Satisfactions,
    optimising,
    satisfaction,
    stepwise,
)
from axiomcheck._errors import AxiomcheckError, DefinitionError, InputError
from axiomcheck._model.ballots import Voters
from axiomcheck._model.city import Audit
from axiomcheck._model.election import Ballot, Election
from axiomcheck._model.funded import Funded
from axiomcheck._model.instance import Budget
from axiomcheck._model.results import Cell, Table, Witness
from axiomcheck._numbers.conditions import Condition, all_of, any_of, negate, possibly
from axiomcheck._numbers.terms import Number, Series, if_else, maximum, minimum, ratio
from axiomcheck._theory.asking import compare, compatible, implies
from axiomcheck._version import __version__
from axiomcheck._winners.accounts import Accounts
from axiomcheck._winners.sequential import Bid

__all__ = [
    "Accounts",
    "Audit",
    "Axiom",
    "AxiomcheckError",
    "Ballot",
    "Bid",
    "Budget",
    "Cell",
    "Change",
    "Condition",
    "DefinitionError",
    "Election",
    "Funded",
    "Greedy",
    "InputError",
    "Item",
    "Items",
    "Join",
    "Max",
    "Merge",
    "Number",
    "Objection",
    "Outcome",
    "Pick",
    "Premise",
    "Prop",
    "Rule",
    "Run",
    "Satisfaction",
    "Satisfactions",
    "Series",
    "Split",
    "Table",
    "Voter",
    "Voters",
    "Wins",
    "Witness",
    "__version__",
    "all_of",
    "any_funded",
    "any_of",
    "approach",
    "audit",
    "axiom",
    "check",
    "compare",
    "compatible",
    "domain",
    "find_axiom",
    "find_rule",
    "funded",
    "if_else",
    "implies",
    "in_stages",
    "largest_group",
    "load",
    "maximum",
    "minimum",
    "negate",
    "optimising",
    "payable",
    "possibly",
    "raising",
    "ratio",
    "read_election",
    "read_rule",
    "rule",
    "satisfaction",
    "sequential",
    "solvable",
    "stepwise",
    "subsets",
    "table",
]
