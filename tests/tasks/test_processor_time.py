"""With `processor_time`, waiting hardly counts, and the work of other processes does."""

import time

import pytest
from support import VILLAGE

from axiomcheck import DefinitionError, InputError, audit, check, compare, find_rule, rule
from axiomcheck._tasks.runner import Runner, Task
from axiomcheck._timing.clock import counting, counts_processor_time, now

pytestmark = pytest.mark.elapsed_time


def waiting_once(seconds):
    """To the clock, a rule that sleeps is like one that waits for a busy processor."""
    waits = [seconds]

    @rule
    def waiting(election):
        time.sleep(waits.pop() if waits else 0)
        return find_rule("greedy-card").outcome(election)

    return waiting


def test_a_rule_that_is_kept_waiting_is_not_taken_to_hang():
    options = {"engine": "fuzz", "samples": 20, "timeout": 2}
    with pytest.raises(DefinitionError, match="did not return"):
        check(waiting_once(2.5), "budget", **options)
    assert check(waiting_once(2.5), "budget", processor_time=True, **options).verdict == "unrefuted"


def test_a_rule_that_sleeps_for_ever_still_ends():
    with pytest.raises(DefinitionError, match="did not return"):
        check(waiting_once(10**6), "budget", timeout=0.3, processor_time=True)


def work(seconds):
    end = time.process_time() + seconds
    while time.process_time() < end:
        pass
    return counts_processor_time()


def test_workers_count_processor_time_and_it_is_charged_to_the_caller():
    with counting(processor_time=True), Runner(workers=2) as runner:
        start, own = now(), time.process_time()
        assert list(runner.map([Task(work, (0.5,))] * 2)) == [True, True]
        assert now() - start >= time.process_time() - own + 0.99


def test_reports_name_the_setting(cli):
    assert cli("check", "greedy-card", "budget", "--processor-time", "--format", "json").json[
        "settings"
    ]["processor_time"]
    same = "compare", "greedy-card", "greedy-card", "--samples", 5, "--processor-time"
    assert "--processor-time" in cli(*same, "--format", "markdown").out
    assert compare("max-card", "max-card", samples=5, processor_time=True).settings.processor_time
    assert audit(VILLAGE, axioms="budget", processor_time=True).settings["processor_time"]


def test_the_setting_is_true_or_false():
    with pytest.raises(InputError, match="True or False"):
        check("greedy-card", "budget", processor_time="no")
