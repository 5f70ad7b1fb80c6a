"""Budget monotonicity. One item at a time is enough: larger budgets follow by induction."""

from axiomcheck import Election, Item, Objection, Outcome, Wins, axiom, negate


@axiom(neutral=True)
def budget(election: Election, outcome: Outcome, wins: Wins, item: Item) -> Objection:
    """Every budget that contains a winning budget also wins."""
    larger = outcome | {item}
    return Objection(
        election.fits(larger) & negate(wins(larger)),
        "{item} still fits, but {larger} does not win.",
        item=item,
        larger=larger,
    )
