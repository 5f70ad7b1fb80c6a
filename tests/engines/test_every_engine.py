"""What each engine must do, alone and in its turn."""

import plain
import pytest
from support import PAPER_AXIOMS, READINGS, VIOLATED

from axiomcheck import (
    Change,
    Election,
    Item,
    axiom,
    check,
    funded,
    stepwise,
    table,
)


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["fuzz", "smt"])
@pytest.mark.parametrize(("rule", "name"), VIOLATED)
@pytest.mark.usefixtures("only_shrunk")
def test_each_violation_is_found_by_one_engine_alone(rule, name, engine):
    cell = check(rule, name, engine=engine)
    assert (cell.verdict, cell.engine) == ("violated", engine)
    assert plain.violates(rule, name, cell.witness.before.election, "possible")


@pytest.mark.slow
@pytest.mark.parametrize("ties", READINGS)
@pytest.mark.usefixtures("only_shrunk")
def test_every_cell_is_decided_under_every_reading(ties):
    # The theorems' tests decide the paper's own cells under the default reading.
    axioms = [*PAPER_AXIOMS * (ties != "possible"), "strong-splitting"]
    for cell in table(axioms=axioms, ties=ties, samples=60):
        if cell.witness:
            assert plain.violates(cell.rule, cell.axiom, cell.witness.before.election, ties)
        else:
            assert cell.verdict == "proved" or cell.bounds.items >= 4, str(cell)


@stepwise
def dearest_first(gain, cost):
    return cost


@pytest.mark.slow
@pytest.mark.parametrize("ties", READINGS)
@pytest.mark.parametrize("engine", ["fuzz", "exhaustive", "smt", "auto"])
@pytest.mark.usefixtures("only_shrunk")
def test_a_broken_rule_is_caught_by_each_engine(engine, ties):
    broken = dearest_first("card")
    assert check(broken, "splitting", engine=engine, ties=ties, cost=4).verdict == "violated"


@pytest.mark.slow
def test_the_proof_engine_declines_a_broken_rule():
    cell = check(dearest_first("card"), "splitting", engine="proof")
    assert cell.verdict == "unknown"
    assert "does not hold" in cell.notes[0]


def discount_when(test):
    @axiom
    def restricted(election: Election, item: Item):
        cost = election.cost(item)
        to = election.with_cost(item, cost - 1)
        return Change(when=test(cost), to=to, before=funded(item), after=funded(item))

    return restricted


@pytest.mark.slow
@pytest.mark.parametrize("test", [lambda _: False, lambda c: c < 1, lambda c: c == 1])
@pytest.mark.parametrize("engine", ["fuzz", "exhaustive", "smt", "proof", "auto"])
def test_a_premise_that_is_never_met_gives_unknown(engine, test):
    cell = check("greedy-cost", discount_when(test), engine=engine, samples=20, voters=1)
    assert cell.verdict == "unknown"


@pytest.mark.slow
def test_a_premise_that_no_sample_meets_can_still_be_proved():
    assert check("greedy-card", discount_when(lambda cost: cost > 10**6)).verdict == "proved"


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["auto", "smt", "fuzz", "exhaustive"])
def test_every_engine_keeps_to_a_given_cost_and_voters(engine):
    assert check("max-cost", "discount", engine=engine, cost=1, samples=40).verdict == "unknown"
    cell = check("max-card", "merging", engine=engine, cost=1, voters=2, items=4, samples=2000)
    for witness in (cell.witness, cell.unique and cell.unique.witness):
        election = witness and witness.before.election
        assert not election or (max(election.costs.values()) == 1 and election.voters <= 2)
    assert cell.witness
    cell = check("mes-cost", "limit", engine=engine, voters=1, samples=150)
    assert not cell.witness or cell.witness.before.election.voters == 1
