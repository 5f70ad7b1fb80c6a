"""A witness is replayed with no algorithm that rests on the form of a satisfaction function."""

import pytest

from axiomcheck import Election, check, find_rule
from axiomcheck._winners.by_definition import by_definition
from axiomcheck._winners.valuation import Valuation

ELECTION = Election(3, {"a": 1, "b": 1, "c": 3}, ["abc", "c"])


@pytest.fixture
def misread(monkeypatch):
    """As if every satisfaction function had been read as minus the number of items."""
    # A property also hides the value that an earlier test left in a cache.
    monkeypatch.setattr(Valuation, "rates", property(lambda _: (-1, 0)))


def test_a_misread_function_changes_a_run_but_not_a_replay(misread):
    assert find_rule("greedy-card").outcome(ELECTION) == {"a", "b"}
    with by_definition():
        assert find_rule("greedy-card").outcome(ELECTION) == {"c"}


def test_the_command_replays_by_the_definition(cli, tmp_path, monkeypatch):
    (tmp_path / "cell.json").write_text(check("greedy-cost", "splitting").to_json())
    monkeypatch.setattr(Valuation, "rates", property(lambda _: (0, -1)))
    assert cli("replay", "cell.json").status == 0
