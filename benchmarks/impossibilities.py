"""Write reports/impossibilities.md: the sets of axioms that no resolute rule satisfies."""

import itertools
from collections import Counter

from saving_answers import declared, save, say, unhurried

from axiomcheck import Axiom, Bid, check, find_axiom, sequential
from axiomcheck._define.catalogue import known
from axiomcheck._model import paper
from axiomcheck._model.answers import Compatibility
from axiomcheck._model.election import election_of, instance_of
from axiomcheck._model.grammar import counted, listed
from axiomcheck._report.markdown import grid
from axiomcheck._report.theory_pages import markdown_block
from axiomcheck._report.theory_prose import evidence, used_axioms
from axiomcheck._report.verdict_phrases import bounds_in_words
from axiomcheck._theory.compatibility import compatibility
from axiomcheck._theory.cores import small_conflict
from axiomcheck._theory.deductions import impossibility
from axiomcheck._theory.demands import Demands
from axiomcheck._theory.network import Network
from axiomcheck._theory.stages import Box, SearchStage

SIX = (*paper.AXIOMS, "strong-splitting")
FAMILIES = (
    Box(2, 3, 2),
    Box(3, 3, 1),
    Box(4, 1, 1),
    SearchStage(Box(2, 1, 6), 8),
    SearchStage(Box(3, 1, 6), 8),
    SearchStage(Box(4, 1, 6), 7),
    SearchStage(Box(2, 2, 6), 6),
    SearchStage(Box(3, 2, 6), 6),
    SearchStage(Box(4, 2, 6), 4),
)
"""The elections on which the whole catalogue is tried."""


class Survey:
    """One set of clauses for every axiom, with a variable that switches each axiom on."""

    def __init__(self):
        self.pool = list(dict.fromkeys(e for family in FAMILIES for e in family.elections()))
        self.network, among = Network(demands := Demands([], ())), set(self.pool)
        self.switches = {name: self.network.clauses.variable() for name in known(Axiom)}
        for name, axiom in known(Axiom).items():
            for election in self.pool:
                if axiom.form.about_change:
                    links = demands.links(axiom, election.lettered(), among)
                else:
                    links = [demands.verdicts(axiom, election)]
                self.network.require(links, unless=[-self.switches[name]])
            say(f"{name} on {len(self.pool):,} elections")
        self.compatible, self.conflicts = [], []

    def blamed(self, names):
        """Some of the axioms that are incompatible on the pool; None if all are compatible."""
        if any(set(names) <= each for each in self.compatible):
            return None
        found = self.network.clauses.conflict(
            [self.network.everywhere, *map(self.switches.get, names)]
        )
        if found is None:
            self.compatible.append(set(names))
            return None
        return [name for name in names if self.switches[name] in found]

    def minimal(self, names):
        for name in names:
            if smaller := self.blamed([other for other in names if other != name]):
                return self.minimal(smaller)
        return frozenset(names)

    def small_conflicts(self):
        """Every minimal set of up to three. Large sets are tried, so that one covers many."""
        follows, names = declared(), list(self.switches)
        untried = {frozenset(triple) for triple in itertools.combinations(names, 3)}
        while untried:
            uses = Counter(itertools.chain.from_iterable(untried))
            chosen = set(min(untried, key=lambda t: (-sum(map(uses.get, t)), sorted(t))))
            for name in sorted(names, key=lambda name: -uses[name]):
                larger = {*chosen, name}
                larger |= {weaker for each in larger for weaker in follows.successors(each)}
                if not any(conflict <= larger for conflict in self.conflicts):
                    chosen = larger
            if blamed := self.blamed(
                sorted(chosen, key=lambda n: (follows.out_degree(n), n))[::-1]
            ):
                self.conflicts.append(conflict := self.minimal(blamed))
                untried = {triple for triple in untried if not conflict <= triple}
                say(f"{len(untried)} triples left; {', '.join(sorted(conflict))}")
            else:
                untried = {triple for triple in untried if not triple <= chosen}
        return [conflict for conflict in self.conflicts if len(conflict) <= 3]


def elections_against(axioms, pool):
    """The smaller elections of the pool come first, which keeps the core small."""
    network, among = Network(demands := Demands(axioms, ())), set(pool)
    ordered = sorted(pool, key=lambda each: (sum(each.size[:3]), each.size))
    for number, election in enumerate(ordered, 1):
        if not demands.options(election):
            return [election]
        for axiom in demands.about_changes:
            network.require(demands.links(axiom, election.lettered(), among))
        if number % 100 == 0 and not network.has_a_rule():
            break
    return small_conflict(network, rounds=4)


def weakest(conflicts):
    """Those that do not follow from another by the declared implications."""
    follows = declared()

    def explains(one, other):
        return one <= {*other, *(weaker for name in other for weaker in follows.successors(name))}

    return [c for c in conflicts if not any(o != c and explains(o, c) for o in conflicts)]


def in_order(names):
    return tuple(name for name in known(Axiom) if name in names)


def proved(pool, names):
    axioms = list(map(find_axiom, in_order(names)))
    core, proof = impossibility(axioms, (), elections_against(axioms, pool))
    say(f"{listed(in_order(names))}: {counted(len(core), 'election')}")
    assert used_axioms(proof) - {None} == names
    core = tuple(map(election_of, core))
    return Compatibility(axioms=in_order(names), verdict="impossible", core=core, proof=proof)


def among_six():
    """The minimal incompatible sets, and the maximal others."""
    impossible, others = {}, {}
    for size in range(len(SIX), 0, -1):
        for names in itertools.combinations(SIX, size):
            if any(set(names) <= set(larger) for larger in others):
                continue
            if any(used_axioms(found.proof) - {None} < set(names) for found in impossible.values()):
                continue
            answer = compatibility(list(map(find_axiom, names)), unhurried(timeout=40))
            say(f"{listed(names)}: {answer.verdict}")
            assert answer.verdict != "unknown"
            (others if answer else impossible)[names] = answer
    least = [s for s in impossible if not any(set(other) < set(s) for other in impossible)]
    return [impossible[names] for names in least], list(others.values())


def search():
    survey = Survey()
    conflicts = survey.small_conflicts()
    found = [proved(survey.pool, names) for names in weakest(conflicts)]
    return among_six(), found, len(conflicts), len(survey.pool)


def title(answer):
    return listed(answer.axioms)


def summary(answers):
    rows = []
    for answer in answers:
        items, voters = map(max, zip(*(instance_of(e).size for e in answer.core), strict=True))
        link = f"[{title(answer)}](#{title(answer).replace(',', '').replace(' ', '-')})"
        rows.append([link, str(len(answer.core)), str(items), str(voters)])
    return grid(rows, ["no resolute rule satisfies", "elections", "most items", "most voters"])


@sequential(overflow="stop")
def cheapest_first(election, funded, item):
    return Bid(election.cost(item))


def status(answer):
    if answer.rule:
        return f"`{answer.rule}` is proved to satisfy them, with ties broken by item order."
    boxes = "; and with ".join(map(bounds_in_words, (answer.bounds, *answer.other_bounds)))
    said = f"`compatible` finds a choice of outcomes that works with {boxes}."
    options = {"ties": "order", "engine": "proof", "timeout": 600}
    held = [a for a in answer.axioms if check(cheapest_first, a, **options).verdict == "proved"]
    if set(answer.axioms) - set(held) == {"budget"}:
        said += (
            " The rule that funds the cheapest item until that does not fit is proved to satisfy "
            f"{listed(held)}, with ties broken by item order. If the cheapest item does not fit, "
            "none does, so it satisfies budget too. That last step is not machine-checked."
        )
    return said


def write(six, found, conflicts, pool):
    least, others = six
    places = {name: at for at, name in enumerate(known(Axiom))}
    found = sorted(found, key=lambda a: (len(a.axioms), [places[name] for name in a.axioms]))
    proofs = {a.axioms: a for a in [*least, *found]} | {a.axioms: a for a in least}
    blocks = [
        "# Sets of axioms that no resolute rule satisfies",
        "A resolute rule may depend on the order of the items, but on no name. Its outcome is its "
        "only winning budget, so `budget` says that no unfunded item still fits. "
        "[The manual](../docs/how-to/compare-axioms.md) explains how to read a proof. "
        "`axiomcheck replay reports/impossibilities.json` checks every proof below with no solver, "
        "and the tests check that no rule of [the atlas](atlas/table.md) is proved to satisfy one "
        "of these sets. We do not claim that any of them is new.",
        "## The paper's five axioms and strong-splitting",
        f"The search finds {counted(len(least), 'minimal incompatible set')} among these six.",
        summary(least),
        "Every set of them that contains no such set lies within one of the following.",
        grid([[title(answer), status(answer)] for answer in others], ["axioms", "what is known"]),
        "## Pairs and triples of the whole catalogue",
        f"Every pair and triple of the {len(places)} axioms was tried on {pool:,} small elections, "
        "with up to 4 items and 3 voters, and on the changes among them. "
        f"There, {conflicts} are incompatible while their proper subsets are not. The table has "
        f"the {len(found)} of these that do not follow from another by a declared "
        "[implication](implications.md). So `priceable` also stands for `priceable-strong`, for "
        "example. A set that is missing here may be incompatible on other elections, and a subset "
        "of a listed one may be too.",
        summary(found),
        "## Proofs",
        "Each proof supposes that some resolute rule satisfies the axioms of its heading, and asks "
        "what the rule chooses in the listed elections. None of these can be dropped.",
    ]
    for answer in proofs.values():
        blocks += [f"### {title(answer)}", *map(markdown_block, list(evidence(answer))[1:])]
    save("impossibilities", blocks, [*proofs.values(), *others])


if __name__ == "__main__":
    write(*search())
