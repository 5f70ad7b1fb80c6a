"""Implications between users' axioms: true ones are proved, and false ones never are."""

import itertools
from random import Random

import pytest

from axiomcheck import (
    Election,
    Item,
    Items,
    Objection,
    Outcome,
    Premise,
    Voter,
    all_of,
    any_of,
    axiom,
    find_axiom,
    implies,
    largest_group,
    negate,
    payable,
    satisfaction,
    subsets,
)
from axiomcheck._engines.proof.examples import Examples
from axiomcheck._engines.proof.implications import prove_implication
from axiomcheck._errors import NoProofError
from axiomcheck._model.calls import new_call
from axiomcheck._theory.outcomes import fails
from axiomcheck._theory.stages import Box

SERIALS = itertools.count()
MEASURES = {
    "count": lambda election, items: len(items),
    "cost": lambda election, items: election.cost(items),
}


def less(one, other):
    return one < other


def no_more(one, other):
    return one <= other


def named(function):
    return axiom(name=f"variant-{next(SERIALS)}")(function)


def cohesive(measure="count", slack=0, price=1, short=less, quantifier=None):
    """As ejr. The group must pay `price` times the cost, and get `slack` less than its set."""
    worth = MEASURES[measure]

    def function(election: Election, outcome: Outcome):
        for due in election.deserved_sets(guarded=True):

            def is_short(ballot, due=due):
                got, owed = ballot & outcome, worth(election, due)
                if quantifier is None:
                    return short(worth(election, got) + slack, owed)
                more = [worth(election, got | {item}) + slack for item in sorted(due - got)]
                return quantifier([short(each, owed) for each in more])

            group = election.count(is_short, due)
            pays = price * election.cost(due) * election.voters <= group * election.limit
            yield Objection(election.deserves(group, due) & pays, "they get too little.")

    return named(function)


def supporters(measure="cost", slack=0):
    worth = MEASURES[measure]

    def function(election: Election, outcome: Outcome, item: Item):
        def claim(ballot):
            return worth(election, ballot & outcome) + election.cost(item) + slack

        group = largest_group(election, claim, {item})
        return Objection((item not in outcome) & (group > 0), "they could buy it.")

    return named(function)


def priced(keep=1, above=None, stable=False):
    def function(election: Election, outcome: Outcome):
        floor = None if above is None else above * election.limit
        prices = payable(
            election,
            outcome,
            keeping=lambda item: keep * election.cost(item),
            above=floor,
            stable=stable,
        )
        return Objection(negate(prices), "there are no prices.")

    return named(function)


def room(least=0, margin=0):
    def function(election: Election, outcome: Outcome, item: Item):
        fits = election.cost(outcome | {item}) + margin <= election.limit
        wanted = election.approvals(item) >= least
        return Objection((item not in outcome) & fits & wanted, "it fits.")

    return named(function)


@axiom
def no_larger_budget(election: Election, outcome: Outcome, more: Items):
    return Objection(bool(more - outcome) & election.fits(outcome | more), "they fit.")


@axiom
def no_unanimous_item_for_nothing(election: Election, outcome: Outcome, item: Item):
    unanimous = election.approvals(item) == election.voters
    return Objection(unanimous & election.fits(item) & (len(outcome) == 0), "nothing is funded.")


@axiom
def no_voter_wants_what_fits(election: Election, outcome: Outcome, voter: Voter):
    for item in sorted(voter - outcome):
        yield Objection(election.fits(outcome | {item}), "she wants it.")


@axiom
def weak_pareto(election: Election, outcome: Outcome):
    for other in election.budgets(guarded=True):
        gain = election.count(lambda b, other=other: len(b & other) > len(b & outcome))
        yield Objection(election.fits(other) & (gain == election.voters), "all gain.")


@axiom
def ejr_among_many(election: Election, outcome: Outcome):
    yield Premise(election.voters >= 3)
    for due in subsets(election.items):
        group = election.count(lambda b, due=due: len(b & outcome) < len(due), due)
        yield Objection(election.deserves(group, due), "they get less.")


@axiom
def ejr_among_few(election: Election, outcome: Outcome):
    yield Premise(election.voters < 3)
    for due in subsets(election.items):
        group = election.count(lambda b, due=due: len(b & outcome) < len(due), due)
        yield Objection(election.deserves(group, due), "they get less.")


@satisfaction
def both(funded):
    return funded.cost + funded.count


@satisfaction
def top(funded):
    return funded.dearest


def of(family, function):
    return find_axiom(f"{family}-cost").extended_to(function)


TRUE = {
    "half the share": ("ejr-card", cohesive(price=2)),
    "up to two": ("ejr-1-card", cohesive(slack=2)),
    "no premise": (cohesive(), "pjr-card"),
    "less slack": (cohesive("cost", slack=1), cohesive("cost", slack=3, price=2)),
    "supporters": (supporters(), "ejr-x-cost"),
    "laxer supporters": ("ejr-plus-cost", supporters(slack=1)),
    "stable prices": (priced(above=2, stable=True), priced(keep=2, above=1)),
    "prices serve": (priced(above=1), "pjr-x-cost"),
    "sets": ("exhaustive", no_larger_budget),
    "items": (no_larger_budget, "exhaustive"),
    "pareto": ("pareto-card", room(least=1)),
    "weak pareto": ("pareto-card", weak_pareto),
    "core": ("core-card", weak_pareto),
    "unanimity": ("jr-card", no_unanimous_item_for_nothing),
    "voter": (room(least=1), no_voter_wants_what_fits),
    "two premises": ([ejr_among_many, ejr_among_few], "ejr-card"),
    "an idle premise": (["exhaustive", "core-cost"], "pjr-cost"),
    "own satisfaction": (of("ejr", both), of("pjr-x", both)),
    "own core": (of("core", both), of("ejr", both)),
    "the dearest item": (of("ejr", top), of("pjr", top)),
    "harmonic": ("ejr-harmonic", "pjr-harmonic"),
    "harmonic, up to any": ("ejr-harmonic", "ejr-x-harmonic"),
    "cover": ("core-cover", "jr-cover"),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", TRUE)
def test_a_true_implication_is_proved(name):
    premises, conclusion = TRUE[name]
    premises = premises if isinstance(premises, list) else [premises]
    *given, wanted = (find_axiom(a) if isinstance(a, str) else a for a in (*premises, conclusion))
    assert prove_implication(given, wanted)


def test_the_command_takes_several_premises_of_a_user():
    assert implies([ejr_among_many, ejr_among_few], "ejr-card").verdict == "proved"


def test_a_premise_that_asks_nothing_of_some_elections_is_not_enough():
    assert implies(ejr_among_many, "ejr-card").verdict == "violated"


def variant(random):
    pick = random.choice
    measure, slack = pick(list(MEASURES)), pick((0, 0, 1, -1))
    short, quantifier = pick((less, no_more)), pick((None, any_of, all_of))
    return pick(
        [
            cohesive(measure, slack, pick((1, 2)), short, quantifier),
            cohesive(measure, slack, 1, short, quantifier),
            supporters(measure, slack),
            priced(pick((1, 2)), pick((None, 1, 2)), pick((False, True))),
            room(pick((0, 1, 2)), slack),
            find_axiom(pick(["pjr-plus", "jr-cost", "pareto-cost", "core-1-card", "pjr-card"])),
        ]
    )


ELECTIONS = [each.lettered() for each in list(Box(3, 3, 3).elections())[::499]]
OUTCOMES = [(each, each.named(mask)) for each in ELECTIONS for mask in range(1 << len(each.items))]
OUTCOMES = [(election, outcome) for election, outcome in OUTCOMES if election.fits(outcome)]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_no_false_implication_is_proved_even_without_examples(seed, monkeypatch):
    """The examples would turn most false claims away, and so hide a fault in the steps."""
    monkeypatch.setattr(Examples, "drawn", lambda costs: Examples(()))
    random = Random(seed)
    axioms = [variant(random) for _ in range(6)]
    with new_call():
        failing = [{at for at, case in enumerate(OUTCOMES) if fails(a, *case)} for a in axioms]
        pairs = itertools.permutations(range(len(axioms)), 2)
        false = [(one, other) for one, other in pairs if failing[other] - failing[one]]
        assert len(false) > 10
        for one, other in false:
            with pytest.raises(NoProofError):
                prove_implication([axioms[one]], axioms[other])
