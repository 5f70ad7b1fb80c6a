"""Seeded sources of axioms about one outcome, in as many styles of Python as can be traced."""

from random import Random

HELPERS = """
from fractions import Fraction

def each(items):
    yield from items

def both(first, second):
    for p in first:
        yield p
    yield from second

def has(items, test):
    for p in items:
        if test(p):
            return True
    return False

class Prices:
    def of(self, election, items):
        return election.cost(items)

PRICES = Prices()
"""


class Writer:
    """A scope maps the kinds item, set, list, number and test to the names that have them.

    Names are drawn from a few, so that they are often assigned again, shadowed or read late.
    """

    def __init__(self, seed):
        self.random = Random(seed)

    def axiom(self):
        scope = {"item": [], "set": ["W"], "list": [], "number": [], "test": []}
        body = [*self.block(scope, 2, False), self.objection(scope)]
        head = "@axiom\ndef mine(e: Election, W: Outcome):"
        return "\n".join([HELPERS, head, *indented(body), ""])

    def filled(self, scope, depth, simple, nested):
        """One of the templates, with an expression for each «kind» in it.

        «kind x» may read the variable x, which is an item for p and q, and a set for A.
        """
        template = self.random.choice(simple + nested * (depth > 0))
        text, *holes = template.split("«")
        for hole in holes:
            wanted, rest = hole.split("»")
            kind, *bound = wanted.split()
            inner = scope
            for name in bound:
                inner = with_name(inner, "set" if name == "A" else "item", name)
            text += getattr(self, kind)(inner, depth - 1) + rest
        return text

    def set(self, scope, depth):
        simple = [*scope["set"] * 2, "frozenset(e.items)", *(f"{{{p}}}" for p in scope["item"])]
        nested = ["(«set» | «set»)", "(«set» - «set»)", "(«set» & «set»)", "set(«list»)"]
        nested += ["{q for q in «list» if q not in «set»}"]
        return self.filled(scope, depth, simple, nested)

    def list(self, scope, depth):
        simple = [*scope["list"] * 4, *scope["set"], "e.items"]
        nested = ["[p for p in «list» if «test p»]", "[q for q in «list» if q in «set»]", "«set»"]
        nested += ["list(each(«list»))", "list(both(«list», «list»))", "sorted(«set»)"]
        return self.filled(scope, depth, simple, nested)

    def number(self, scope, depth):
        simple = [*scope["number"] * 2, "e.limit", "2", "e.voters", "e.cost(W)"]
        for p in scope["item"]:
            simple += [f"e.cost({p})", f"e.costs[{p}]", f"e.approvals({p})"]
        nested = ["(«number» + «number»)", "(«number» - «number»)", "min(«number», «number»)"]
        nested += ["len(«list»)", "PRICES.of(e, «set»)", "e.count(lambda A: «test A», «set»)"]
        nested += ["sum(e.cost(p) for p in «list»)", "(«number» if «test» else «number»)"]
        nested += ["Fraction(«number», 2)"]
        return self.filled(scope, depth, simple, nested)

    def test(self, scope, depth):
        simple = [*scope["test"] * 3, "(«number» > «number»)", "e.fits(«set»)", "(«set» <= «set»)"]
        for p in scope["item"]:
            simple += [f"({p} in «set»)", f"({p} not in «set»)", f"e.fits(W | {{{p}}})"]
            simple += [f"({p} != {q})" for q in scope["item"] if q != p]
        nested = ["(«test» and «test»)", "(«test» | «test»)", "(not «test»)", "bool(«list»)"]
        nested += ["any(«test p» for p in «list»)", "all([«test q» for q in «list»])"]
        nested += ["has(«list», lambda q: «test q»)", "any(«test A» for A in subsets(«set»))"]
        return self.filled(scope, depth, simple, nested)

    def objection(self, scope):
        return f"yield Objection({self.test(scope, 1)}, 'no.')"

    def block(self, scope, depth, in_loop):
        lines = []
        for _ in range(self.random.randint(1, 3)):
            lines += self.statement(scope, depth, in_loop)
        return lines

    def statement(self, scope, depth, in_loop):
        """An assignment adds its name to the scope."""
        choose = self.random.choice
        kinds = ["list", "test", "test", "number", "set", "yield", "add", "leave"]
        kind = choose(kinds + ["for", "for", "for", "if", "plain", "search"] * (depth > 0))
        if kind in scope:
            name, value = f"{kind}{choose('12')}", getattr(self, kind)(scope, choose((1, 2)))
            scope.update(with_name(scope, kind, name))
            return [f"{name} = {value}"]
        if kind == "add" and scope["number"]:
            return [f"{choose(scope['number'])} += {self.number(scope, 0)}"]
        if kind == "leave":
            way = choose(["return", *["continue", "continue", "break"] * in_loop])
            return [f"if {self.test(scope, 1)}:", f"    {way}"]
        if kind == "if":
            inner = self.block(dict(scope), depth - 1, in_loop)
            return [f"if {self.test(scope, 1)}:", *indented([*inner, self.objection(scope)])]
        if kind in ("yield", "add"):
            return [self.objection(scope)]
        return self.loop(kind, scope, depth)

    def loop(self, kind, scope, depth):
        item = self.random.choice("pqr")
        head, inner = f"for {item} in {self.list(scope, 1)}:", with_name(scope, "item", item)
        if kind == "search":
            found = [f"if {self.test(inner, 1)}:", "    break"]
            return [head, *indented(found), "else:", *indented([self.objection(scope)])]
        if kind == "plain":
            head, inner = "for _, k in enumerate((1, 3)):", with_name(scope, "number", "k")
        body = self.block(inner, depth - 1, True)
        guarded = [f"if {self.test(inner, 0)}:", *indented([self.objection(inner)])]
        return [head, *indented(body + guarded)]


def with_name(scope, kind, name):
    return scope | {kind: [*dict.fromkeys([*scope[kind], name])]}


def indented(lines):
    return [f"    {line}" for line in lines]
