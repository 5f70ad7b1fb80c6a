"""A form as a solver's term, with an unknown for whatever it asks of the election."""

from collections.abc import Mapping, Sequence

from axiomcheck._ir.evaluation import Value, evaluate
from axiomcheck._ir.nodes import (
    AllItems,
    Exists,
    Figure,
    ItemsOf,
    Limit,
    Node,
    Single,
    Sort,
    VoterCount,
    sort_of,
    substituted,
)
from axiomcheck._numbers.conditions import Condition, flag, implies
from axiomcheck._numbers.terms import known_positive, variable


class Abstraction:
    """`facts` holds of the unknowns in every election.

    What a form says of every item is stated for each of the `examples`, which stand for any items.
    """

    def __init__(self, known: Mapping[Node, Value], examples: Sequence[Node]) -> None:
        self.limit = known_positive(variable("limit", least=0, integer=False))
        self.facts: list[Condition] = [self.limit > 0]
        self._values, self._examples = {Limit(): self.limit, **known}, examples

    def value(self, node: Node) -> Value:
        return evaluate(node, self._leaf)

    def _leaf(self, node: Node) -> Value:
        if node not in self._values:
            self._values[node] = self._unknown(node)
        return self._values[node]

    def _unknown(self, node: Node) -> Value:
        match node:
            case Exists(item, ItemsOf(AllItems()), body):
                some = flag("some_item")
                for example in self._examples:
                    holds = self.value(substituted(body, {item: example}))
                    self.facts.append(implies(holds, some))
                return some
            case Figure(_, Single()):
                return variable("cost", least=1)
            case VoterCount():
                return variable("voters", least=1)
        # Every other number that an election gives is a count or a total cost.
        return flag("test") if sort_of(node) is Sort.CONDITION else variable("amount", least=0)
