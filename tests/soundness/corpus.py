"""The two kinds of entry in the corpus of definitions that could mislead a proof.

To add one, write a test in the file of its subject. Give the false claim with its counterexample
to `assert_refuted`. Give the nearest true claim to `assert_proved`, which shows that the engine
refused the flaw, and not the whole style of the definition.
"""

from proving import proof_of, without_cross_check
from support import violates

from axiomcheck import check


def assert_refuted(rule, axiom, election, *, smt=False, needs_cross_check=False, **options):
    """The election is a counterexample, and there is no proof. The options are `ties` and `domain`.

    The reading itself must be right, so there is no proof with the cross-check switched off
    either, unless the entry says that it `needs_cross_check`. With `smt`, that engine must not
    claim bounds that cover the election.
    """
    assert violates(rule, axiom, election, **options), "this is no counterexample"
    assert not proof_of(rule, axiom, **options)
    if not needs_cross_check:
        with without_cross_check():
            assert not proof_of(rule, axiom, **options)
    if smt:
        cell = check(rule, axiom, engine="smt", items=len(election.items), **options)
        assert cell.verdict in ("violated", "unknown") and not cell.timed_out


def assert_proved(rule, axiom, **options):
    cell = check(rule, axiom, engine="proof", **options)
    assert cell.verdict == "proved", cell.notes
