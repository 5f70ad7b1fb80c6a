"""What the sampling engine counts, and what decides its draws."""

import pytest

from axiomcheck import (
    check,
)


def test_sampling_counts_the_samples_that_met_the_premise():
    cell = check("greedy-card", "merging", engine="fuzz", samples=600)
    assert cell.verdict == "unrefuted"
    assert 100 < cell.samples.met_premise < cell.samples.tried <= 600


def test_the_seed_decides_the_samples():
    def sampled(seed):
        return check("greedy-card", "merging", engine="fuzz", samples=200, seed=seed)

    first, second = sampled(1), sampled(2)
    assert sampled(1) == first != second
    assert first.verdict == second.verdict == "unrefuted"


@pytest.mark.usefixtures("only_shrunk")
def test_fuzzing_leaves_nothing_in_the_users_folder(cli, tmp_path):
    assert cli("check", "max-cost", "discount", "--engine", "fuzz").status == 1
    assert not list(tmp_path.iterdir())
