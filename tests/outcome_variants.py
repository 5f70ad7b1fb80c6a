"""Seeded variants of the axioms about one outcome, and of rules under which voters pay.

Each is written out as a user would write it. Most are broken: one slip makes an axiom too strong
for the rules that meet the original, or costs a rule its guarantee.
"""

from random import Random

from support import defined

LESS = [
    "s(got) < s(due)",
    "s(got) + 1 < s(due)",
    "2 * s(got) < s(due)",
    "s(got & due) + s(got - due) < s(due)",
    "s(got) <= s(due)",
    "s(got) < s(due) + 1",
    "s(got) < 2 * s(due)",
    "s(got & due) < s(due)",
    "s(got - due) < s(due)",
    "s(got) != s(due)",
]
WITH_ITEM = [
    "s(got | {p}) <= s(due)",
    "s(got | {p}) <= s(due)",
    "s(got | {p}) < s(due)",
    "s(got) + s({p}) <= s(due)",
    "s(got | {p}) <= s(due) + 1",
    "2 * s(got) + s({p}) <= 2 * s(due)",
    "s(got & due | {p}) <= s(due)",
    "s(got - {p}) < s(due)",
]
LOOPS = [
    "for p in due - got",
    "for p in sorted(due - got)",
    "for p in due if p not in got",
    "for p in due",
    "for p in got - due",
]
SHORT = [
    "{less}",
    "{less}",
    "any_of({each} {loop})",
    "any_of([{each} {loop}])",
    "({less}) & all_of({each} {loop})",
    "negate(all_of(negate({each}) {loop}))",
    "all_of({each} {loop})",
    "negate(any_of({each} {loop}))",
    "({less}) | any_of({each} {loop})",
    "any_of({each} {loop}) if got else s(due) > 0",
]
COHESIVE = [
    *["e.deserves(group, due)"] * 5,
    "(group > 0) & (2 * e.cost(due) * e.voters <= group * e.limit)",
    "e.deserves(group - 1, due)",
    "e.deserves(group + 1, due)",
    "e.deserves(2 * group, due)",
    "(group > 0) & (e.cost(due) * e.voters <= group * (e.limit + 1))",
    "(group > 0) & (e.cost(due) * e.voters < (group + 1) * e.limit)",
    "(group > 0) & e.fits(due)",
]
DUE = [
    *["for due in e.deserved_sets(guarded=True):"] * 3,
    "for due in e.budgets(guarded=True):",
    "for due in map(lambda item: frozenset([item]), e.items):",
]
MEMBERS = [
    *["e.count(lambda b: short(s, b & outcome, due), due)"] * 4,
    "e.count(lambda b: due <= b and short(s, b & outcome, due))",
    "e.count(lambda b: short(s, b & outcome, due), due - outcome)",
    "e.count(lambda b: short(s, b & outcome, due))",
    "e.count(lambda b: short(s, b & outcome, due) if b & due else False)",
]
POOLS = [
    *[("outcome - due", "due & outcome | more")] * 3,
    ("outcome", "more"),
    ("outcome - due", "more"),
    ("outcome - due", "due & outcome"),
]
POOLED = [
    *["e.count((outcome - got).isdisjoint, due)"] * 3,
    "e.count(lambda b: b & outcome <= got, due)",
    "e.count(lambda b: got <= b, due)",
    "e.count(lambda b: s(b & outcome) <= s(got), due)",
    "e.count((outcome - got).isdisjoint)",
]

GROUPS = """
def short(s, got, due):
    return {short}

@axiom(per=[{per!r}], name={name!r})
def made(e: Election, outcome: Outcome, sat: Satisfaction):
    s = lambda items: sat.of(e, items)
    {due}
"""
EACH_MEMBER = """\
        group = {members}
        yield Objection({cohesive}, "a group falls short.")
"""
TOGETHER = """\
        for more in subsets({pool[0]}):
            got = {pool[1]}
            group = {pooled}
            yield Objection(all_of([short(s, got, due), {cohesive}]), "a group falls short.")
"""
PARETO = """
@axiom(per=[{per!r}], name={name!r})
def made(e: Election, outcome: Outcome, sat: Satisfaction):
    s = lambda items: sat.of(e, items)
    for other in {others}:
        gain = e.count(lambda b: s(b & other) {gains} s(b & outcome))
        loss = e.count(lambda b: s(b & outcome) {loses} s(b & other))
        yield Objection({better}, "another budget is better.")
"""
PRICES = """
@axiom(name={name!r})
def made(e: Election, outcome: Outcome):
    return payable(e, {bought}, keeping=lambda p: {keep}, among=lambda p: {among})
"""
ROOM = """
@axiom(name={name!r})
def made(e: Election, outcome: Outcome):
    for p in e.items:
        if p not in outcome:
            yield Objection(e.cost(outcome | {{p}}) {room}, "there is room.")
"""


def _picker(seed):
    """The first choice is always a sound one, and is favoured so that a variant has few slips."""
    random = Random(seed)
    return lambda choices: choices[0] if random.random() < 0.35 else random.choice(choices)


def axiom_source(seed):
    pick = _picker(seed)
    short = pick(SHORT).format(less=pick(LESS), each=pick(WITH_ITEM), loop=pick(LOOPS))
    template = [GROUPS + EACH_MEMBER, GROUPS + TOGETHER] * 3 + [PARETO, PARETO, PRICES, ROOM]
    return template[seed % len(template)].format(
        name=f"axiom{seed}",
        per=pick(["card", "card", "card", "cost", "cost", "cost", "cover", "harmonic", "cheapest"]),
        short=short,
        due=pick(DUE),
        members=pick(MEMBERS),
        cohesive=pick(COHESIVE),
        pool=pick(POOLS),
        pooled=pick(POOLED),
        others=pick(["e.budgets()", "e.budgets()", "subsets(e.items)", "subsets(outcome)"]),
        gains=pick([">", ">", "> 1 +", ">=", "!="]),
        loses=pick([">", ">", ">=", "> 1 +"]),
        better=pick(
            [
                *["(gain > 0) & (loss == 0)"] * 3,
                "gain == e.voters",
                "gain > loss",
                "(gain > 0) & (loss <= 1)",
                "loss == 0",
            ]
        ),
        bought=pick(["outcome"] * 4 + ["outcome - outcome"]),
        keep=pick(["e.cost(p)", "2 * e.cost(p)", "e.limit", "e.cost(p) - 1", "e.approvals(p)"]),
        among=pick(["e.fits(p)", "e.fits(p)", "e.cost(p) < e.limit", "True"]),
        room=pick(["<= e.limit", "< e.limit", "<= e.limit + 1", "<= 2 * e.limit"]),
    )


def axiom_variant(seed):
    made = defined(axiom_source(seed))["made"]
    return made[0] if isinstance(made, tuple) else made


SHARES = """
@sequential(start=lambda e: Accounts(e, {share}), overflow={overflow!r})
def base(e, money, item):
    cap, cost = money.cap(item), e.cost(item)
    if cap is None or {left_out}:
        return None
    return Bid({price}, then=lambda: {pay})
"""
LOADS = """
@sequential(start=lambda e: Accounts(e, {load}), overflow={stop!r})
def base(e, loads, item):
    k, cost = e.approvals(item), e.cost(item)
    if not k or {ignored}:
        return None
    level = ratio(cost + loads.total(item), k)
    return Bid({rank}, then=lambda: loads.reset(item, {spread}))
"""
RAISED = """
@raising(base)
def base(e, outcome):
    return None if all(p in outcome for p in e.items if e.approvals(p)) else {step}
"""
STAGED = """
@in_stages(name={name!r})
def made():
    return {stages}
"""


def rule_source(seed):
    pick = _picker(seed)
    left_out = pick(["False"] * 5 + ["cost > e.limit", "cost == e.limit", "e.approvals(item) < 2"])
    source = LOADS if seed % 3 == 2 else SHARES
    if "approvals" not in left_out and pick([False, True]):
        source += RAISED
    greedy = 'find_rule("greedy-card")'
    stages = [*["(base,)"] * 4, f"base, {greedy}", f"{greedy}, base", "base, base"]
    stages += ['base, find_rule("phragmen")', 'base, find_rule("max-cost")']
    return (source + STAGED).format(
        name=f"rule{seed}",
        share=pick(
            [
                *["ratio(e.limit, e.voters)"] * 5,
                "ratio(e.limit, e.voters + 1)",
                "ratio(e.limit + 1, e.voters)",
                "e.limit",
            ]
        ),
        overflow=pick(["skip", "skip", "stop", "stop-if-any"]),
        left_out=left_out,
        price=pick(
            [
                *("cap / cost", "2 * cap / cost", "(cap / cost) ** 2", "cap", "cap * cap + 1"),
                *("cap * cap / cost", "cap / cost**2", "-cap", "cost", "-e.approvals(item)"),
                *("cap / (cost + 1)", "minimum(cap, 1)", "0"),
            ]
        ),
        pay=pick(
            [
                *["money.pay(item, cap)"] * 6,
                *("money.pay(item, cap / 2)", "money.pay(item, cost)", "money"),
                *("money.pay(item, ratio(cost, e.approvals(item)))", "money.reset(item, 0)"),
            ]
        ),
        load=pick([0, 0, 0, 0, 1]),
        stop=pick(["stop-if-any", "stop-if-any", "stop", "skip"]),
        ignored=pick(["cost > e.limit", "cost > e.limit", "False", "cost >= e.limit"]),
        rank=pick(["level", "level", "3 * level + 1", "level**2", "level / cost", "-k", "-level"]),
        spread=pick(["level"] * 4 + ["ratio(cost, k)", "2 * level"]),
        step=pick(["e.voters", "1", "3 * e.voters"]),
        stages=pick(stages),
    )


def rule_variant(seed):
    return defined(rule_source(seed))["made"]
