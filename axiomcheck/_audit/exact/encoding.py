"""One objection in one election as an integer programme, with a Boolean for each item of a set."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import cast

from axiomcheck._audit.exact.programme import FALSE, TRUE, Literal, Programme, Sum
from axiomcheck._audit.exact.reading import NOT_LINEAR, Gap, Reading, UnreadableError, beyond
from axiomcheck._ir import nodes
from axiomcheck._ir.nodes import CountVoters, Node, Sort, Var, free_variables
from axiomcheck._ir.printing import show
from axiomcheck._model.funded import Funded
from axiomcheck._model.instance import Instance
from axiomcheck._model.profile import bits
from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.polynomials import Atom, Polynomial
from axiomcheck._numbers.terms import as_amount, as_term
from axiomcheck._timing.deadline import poll


class Encoding:
    """`known` has the items of some variables, as masks. Those of the other loops are unknowns."""

    def __init__(self, reading: Reading, election: Instance, known: Mapping[Var, int]) -> None:
        self._reading, self._election, self._known = reading, election, dict(known)
        self._programme, self._every = Programme(), (1 << len(election.items)) - 1
        self._unknown: dict[Var, list[Literal]] = {}
        self._approved: tuple[Var, int] | None = None
        """An unknown set that the voter in hand is taken to approve, and her ballot."""
        self._counts: dict[tuple[object, ...], Sum] = {}
        self._variables: dict[int, tuple[Node, list[Var]]] = {}

    def solution(self) -> dict[Var, int] | None:
        """The items of each variable, such that the objection is raised; None if it never is."""
        programme, demands = self._programme, []
        for loop in self._reading.loops:
            home = self._members(next(nodes.children(loop.over), nodes.AllItems()))
            if loop.variable in self._known:
                demands += [home.get(item, FALSE) for item in bits(self._known[loop.variable])]
                continue
            flags = self._unknown[loop.variable] = [FALSE] * len(self._election.items)
            for item, inside in home.items():
                flags[item] = programme.variable()
                demands.append(programme.any_of([-flags[item], inside]))
            for sign in (1, -1) if loop.variable.sort is Sort.ITEM else ():
                total = {**dict.fromkeys(flags, sign), TRUE: -sign}
                demands.append(programme.positive(total, or_zero=True))
        holding = (self._is(condition, True) for condition in self._reading.conditions)
        true = programme.solution(programme.all_of(itertools.chain(demands, holding)))
        if true is None:
            return None
        return self._known | {
            variable: sum(1 << item for item, flag in enumerate(flags) if flag in true)
            for variable, flags in self._unknown.items()
        }

    def _is(self, condition: Node, truth: bool) -> Literal:
        """That the condition has this truth value."""
        programme = self._programme
        match condition:
            case nodes.Compare() | nodes.Subset():
                gap = self._reading.gap(condition)
                return self._compared(gap, truth) if isinstance(gap, Gap) else self._is(gap, truth)
            case nodes.Not(inner):
                return self._is(inner, not truth)
            case nodes.And(parts) | nodes.Or(parts):
                every = isinstance(condition, nodes.And) == truth
                join = programme.all_of if every else programme.any_of
                return join(self._is(part, truth) for part in parts)
            case nodes.Exists(member, nodes.ItemsOf(items), body):
                join = programme.any_of if truth else programme.all_of
                return join(self._rounds(member, items, body, truth))
            case nodes.Truth(value):
                return TRUE if value == truth else FALSE
        raise UnreadableError(f"{show(condition)} is asked inside a loop over sets")

    def _compared(self, gap: Gap, truth: bool) -> Literal:
        programme, (relation, polynomial) = self._programme, gap
        if relation == "=":
            sides = (programme.positive(self._total(polynomial, sign), truth) for sign in (1, -1))
            return programme.all_of(sides) if truth else programme.any_of(sides)
        total = self._total(polynomial, 1 if truth else -1)
        return programme.positive(total, (relation == ">=") == truth)

    def _rounds(self, member: Var, items: Node, body: Node, truth: bool) -> Iterator[Literal]:
        for item, inside in self._members(items).items():
            outer = self._known  # A loop of the objection may have the same variable.
            self._known = outer | {member: 1 << item}
            holds = self._is(body, truth)
            self._known = outer
            if truth:
                yield self._programme.all_of([inside, holds])
            else:
                yield self._programme.any_of([-inside, holds])

    def _total(self, polynomial: Polynomial, sign: int) -> Sum:
        """A sum that can reach `sign` times the polynomial, and cannot exceed it."""
        total: dict[Literal, Amount] = {}
        for atoms, factor in polynomial.items():
            factor, varying = sign * factor, list[Sum | CountVoters]()
            for atom in atoms:
                if isinstance(value := self._value(atom), CountVoters | dict):
                    varying.append(value)
                else:
                    factor *= value
            if len(varying) > 1:
                raise UnreadableError(NOT_LINEAR)
            part = varying[0] if varying else {TRUE: 1}
            if isinstance(part, CountVoters):
                part = self._counted(part, factor > 0)
            for literal, weight in part.items():
                total[literal] = total.get(literal, 0) + factor * weight
        return total

    def _value(self, atom: Atom) -> Amount | dict[Literal, Amount] | CountVoters:
        if atom.kind == "series":
            series, count = atom.parts[0], as_term(atom.parts[1])
            top, bottom = self._constant(count.top), self._constant(count.bottom)
            return as_amount(series(as_term(top).fractional() / bottom))
        match leaf := self._reading.leaves.get(atom):
            case nodes.Figure(name, items):
                return self._figure(name, items)
            case CountVoters():
                return leaf
            case nodes.Limit():
                return self._election.limit
            case nodes.VoterCount():
                return self._election.voters
        raise UnreadableError(NOT_LINEAR)

    def _figure(self, name: str, items: Node) -> Amount | dict[Literal, Amount]:
        members, prices = self._members(items), self._election.prices
        if all(inside == TRUE for inside in members.values()):
            return cast(Amount, getattr(Funded([prices[item] for item in members]), name))
        if name not in ("count", "cost"):
            raise UnreadableError(NOT_LINEAR)
        total: dict[Literal, Amount] = {}
        for item, inside in members.items():
            total[inside] = total.get(inside, 0) + (prices[item] if name == "cost" else 1)
        return total

    def _constant(self, polynomial: Polynomial) -> Amount:
        if (total := self._total(polynomial, 1)).keys() - {TRUE}:
            raise UnreadableError(NOT_LINEAR)
        return total.get(TRUE, 0)

    def _mask(self, items: Node, values: Mapping[Var, int]) -> int:
        match items:
            case Var():
                return values[items]
            case nodes.SetOperation(symbol, left, right):
                one, other = self._mask(left, values), self._mask(right, values)
                return (
                    one & other if symbol == "&" else one | other if symbol == "|" else one & ~other
                )
            case nodes.Single(item):
                return self._mask(item, values)
            case nodes.AllItems():
                return self._every
            case nodes.Empty():
                return 0
        raise UnreadableError(f"the axiom speaks of {show(items)}")

    def _open_variables(self, items: Node) -> list[Var]:
        if id(items) not in self._variables:  # It is asked for each ballot, and is slow to hash.
            ordered = sorted(free_variables(items), key=lambda each: (each.serial, each.name))
            self._variables[id(items)] = items, ordered
        return [each for each in self._variables[id(items)][1] if each not in self._known]

    def _tables(self, items: Node, free: list[Var]) -> list[int]:
        """The set's items, for each way in which an item may lie in the `free` variables."""
        ways = itertools.product((0, self._every), repeat=len(free))
        return [self._mask(items, self._known | dict(zip(free, way, strict=True))) for way in ways]

    def _members(self, items: Node) -> dict[int, Literal]:
        """For each item that may be in the set, exactly whether it is."""
        if not (free := self._open_variables(items)):
            return dict.fromkeys(bits(self._mask(items, self._known)), TRUE)
        tables = self._tables(items, free)
        if self._approved and self._approved[0] in free:
            bit, ballot = 1 << free[::-1].index(self._approved[0]), self._approved[1]
            tables = [own & ballot | tables[way & ~bit] & ~ballot for way, own in enumerate(tables)]
        possible, members = 0, {}
        for table in tables:
            possible |= table
        for item in bits(possible):
            inputs = tuple([self._unknown[variable][item] for variable in free])
            inside = self._programme.function(inputs, tuple([own >> item & 1 for own in tables]))
            if inside != FALSE:
                members[item] = inside
        return members

    def _counted(self, count: CountVoters, from_below: bool) -> Sum:
        """A sum that can equal the count, and is never above it; or else never below it."""
        if (key := (count, from_below, *self._known.items())) in self._counts:
            return self._counts[key]
        if any(isinstance(node, CountVoters) for node in nodes.walk(count.test)):
            raise UnreadableError(NOT_LINEAR)
        due, programme = self._members(count.approving), self._programme
        wanted = sum(1 << item for item, inside in due.items() if inside == TRUE)
        open_items = {item: inside for item, inside in due.items() if inside != TRUE}
        telling, ballots, total = self._telling(count), Counter[int](), Counter[Literal]()
        for item in open_items:
            telling |= 1 << item
        for ballot, voters in self._election.profile.counts.items():
            if ballot & wanted == wanted:
                ballots[ballot & (telling | wanted)] += voters
        for ballot, voters in ballots.items():
            poll()
            self._known[count.variable] = ballot
            # Her test matters only if she approves the set, which makes it much smaller.
            self._approved = (count.approving, ballot) if isinstance(count.approving, Var) else None
            passes = self._is(count.test, from_below)
            missed = [inside for item, inside in open_items.items() if not ballot >> item & 1]
            if from_below:
                total[programme.all_of([passes, *(-inside for inside in missed)])] += voters
            else:
                total[-programme.any_of([passes, *missed])] += voters
        self._known.pop(count.variable, None)
        total.pop(FALSE, None)
        self._counts[key], self._approved = total, None
        return total

    def _telling(self, count: CountVoters) -> int:
        """The items on which two ballots must differ for the test to tell them apart."""
        telling = 0
        for node in nodes.walk(count.test):
            if isinstance(node, nodes.Figure | nodes.ItemsOf | nodes.Subset):
                items = beyond(node) if isinstance(node, nodes.Subset) else node.items
                if count.variable in (free := self._open_variables(items)):
                    tables = self._tables(items, sorted(free, key=count.variable.__eq__))
                    for without, with_it in zip(tables[::2], tables[1::2], strict=True):
                        telling |= without ^ with_it
        return telling
