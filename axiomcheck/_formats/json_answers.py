"""The answers of `compatible`, `implies` and `compare` as JSON, format 1.

Reading gives back the question, the verdict and the evidence that `replay` checks.
"""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import get_args

from axiomcheck._errors import InputError, unknown_name
from axiomcheck._formats.json_elections import Json, election_from, election_to, plain
from axiomcheck._formats.json_results import FORMAT, cell_to, require_known_format
from axiomcheck._model.answers import (
    Answer,
    Comparison,
    Compatibility,
    Deduction,
    Difference,
    Gap,
    Implication,
)
from axiomcheck._model.election import Election, election_of, instance_of
from axiomcheck._model.instance import Budget
from axiomcheck._model.results import Bounds, Verdict
from axiomcheck._model.settings import Settings
from axiomcheck._version import __version__

_VERDICTS = (*get_args(Verdict), "impossible", "possible")
_ALWAYS = ("items", "parts", "voters", "cost")


def answer_to(answer: Answer) -> dict[str, Json]:
    asked = ("items", *answer.settings.binding, "samples", "seed", "timeout", "processor_time")
    settings = {name: getattr(answer.settings, name) for name in asked}
    return {
        "format": FORMAT,
        **_question_to(answer),
        "domain": list(answer.domain),
        "verdict": answer.verdict,
        "bounds": answer.bounds and _bounds_to(answer.bounds),
        **_evidence_to(answer),
        "notes": list(answer.notes),
        "trusts": list(answer.trusts),
        "timed_out": answer.timed_out,
        "later_builtins": None if answer.later_builtins is None else list(answer.later_builtins),
        "version": __version__,
        "settings": settings | {"load": list(answer.loaded)},
    }


def _question_to(answer: Answer) -> dict[str, Json]:
    if isinstance(answer, Compatibility):
        return {"axioms": list(answer.axioms)}
    if isinstance(answer, Implication):
        return {"premises": list(answer.premises), "conclusion": answer.conclusion}
    assert isinstance(answer, Comparison)
    return {"rules": list(answer.rules), "ties": answer.settings.ties}


def _evidence_to(answer: Answer) -> dict[str, Json]:
    if isinstance(answer, Compatibility):
        return {
            "other_bounds": list(map(_bounds_to, answer.other_bounds)),
            "rule": answer.rule,
            "rule_proofs": list(map(cell_to, answer.cells)),
            "core": answer.core and [election_to(instance_of(each)) for each in answer.core],
            "proof": answer.core and [_step_to(step, answer.core) for step in answer.proof],
        }
    assert isinstance(answer, Implication | Comparison)
    return {
        "witness": answer.witness and _witness_to(answer.witness),
        "proof": answer.proof and plain(asdict(answer.proof)),
        "samples": answer.samples and answer.samples.tried,
    }


def _bounds_to(bounds: Bounds) -> dict[str, Json]:
    return {k: v for k, v in asdict(bounds).items() if k in _ALWAYS or v is not None}


def _budgets_to(election: Election, budgets: Iterable[Budget]) -> list[list[str]]:
    return [instance_of(election).ordered(budget) for budget in budgets]


def _witness_to(witness: Gap | Difference) -> dict[str, Json]:
    data = {"minimal": witness.minimal, "election": election_to(instance_of(witness.election))}
    if isinstance(witness, Gap):
        (outcome,) = _budgets_to(witness.election, [witness.outcome])
        return data | {"outcome": outcome, "fault": witness.fault}
    return data | {"winners": [_budgets_to(witness.election, own) for own in witness.winners]}


def _step_to(step: Deduction, core: Sequence[Election]) -> dict[str, Json]:
    """Elections are numbered from 1, as in the proof in words."""
    data: dict[str, Json] = {
        "election": step.election + 1,
        "excludes": _budgets_to(core[step.election], step.excludes),
        "leaves": _budgets_to(core[step.election], step.leaves),
    }
    if step.axiom is None:
        return data | {"otherwise": [_step_to(inner, core) for inner in step.otherwise]}
    data |= {"axiom": step.axiom, "elections": [at + 1 for at in step.elections]}
    return data | ({"changes": plain(step.changes), "change": step.said[0]} if step.changes else {})


def is_saved_answer(data: Json) -> bool:
    """One answer, or a list of them under `answers`."""
    if not isinstance(data, dict) or data.keys() & {"cells", "files", "axiom"}:
        return False
    return bool(data.keys() & {"answers", "axioms", "premises", "rules"})


def answers_from(data: dict[str, Json]) -> list[Answer]:
    """Raises `InputError`, which names the key that is missing or of the wrong kind."""
    place = ""
    try:
        require_known_format(data)
        answers = []
        for number, saved in enumerate(_list(data, "answers") if "answers" in data else [data], 1):
            place = f"answer {number}: " * ("answers" in data)
            answers.append(_answer_from(saved))
        return answers
    except KeyError as error:
        raise InputError(f"{place}the key {error} is missing") from None
    except InputError as error:
        raise InputError(f"{place}{error}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except (TypeError, AttributeError, ValueError) as error:
        raise InputError(f"{place}a value is of the wrong kind ({error})") from None


def _list(data: dict[str, Json], key: str, kind: type = dict) -> list[Json]:
    if not isinstance(data[key], list) or any(type(each) is not kind for each in data[key]):
        members = {dict: "objects", str: "names", int: "whole numbers", list: "lists"}[kind]
        raise InputError(f"{key!r} must be a list of {members}")
    return list(data[key])


def _budgets_from(key: str, budgets: Json) -> tuple[Budget, ...]:
    return tuple(frozenset(_list({key: b}, key, str)) for b in _list({key: budgets}, key, list))


def _answer_from(data: dict[str, Json]) -> Answer:
    require_known_format(data)
    if (verdict := data["verdict"]) not in _VERDICTS:
        raise unknown_name("value of 'verdict':", str(verdict), _VERDICTS)
    domain = tuple(_list({"domain": []} | data, "domain", str))
    later = (
        None if data.get("later_builtins") is None else tuple(_list(data, "later_builtins", str))
    )
    if "axioms" in data:
        core = tuple(election_of(election_from(each)) for each in _given(data, "core"))
        return Compatibility(
            axioms=tuple(_list(data, "axioms", str)),
            verdict=verdict,
            domain=domain,
            later_builtins=later,
            core=core or None,
            proof=tuple(map(_step_from, _given(data, "proof"))),
        )
    saved = data.get("witness")
    if "premises" in data:
        if not isinstance(data["conclusion"], str):
            raise InputError("'conclusion' must be a name")
        return Implication(
            premises=tuple(_list(data, "premises", str)),
            conclusion=data["conclusion"],
            verdict=verdict,
            domain=domain,
            later_builtins=later,
            witness=_gap_from(saved) if saved else None,
        )
    return Comparison(
        rules=tuple(_pair(data, "rules", str)),
        verdict=verdict,
        domain=domain,
        later_builtins=later,
        settings=Settings(ties=data.get("ties", "possible")),
        witness=_difference_from(saved) if saved else None,
    )


def _gap_from(data: dict[str, Json]) -> Gap:
    return Gap(election_of(election_from(data["election"])), frozenset(_list(data, "outcome", str)))


def _difference_from(data: dict[str, Json]) -> Difference:
    winners = tuple(_budgets_from("winners", own) for own in _pair(data, "winners", list))
    return Difference(election_of(election_from(data["election"])), winners)


def _pair(data: dict[str, Json], key: str, kind: type) -> list[Json]:
    if len(pair := _list(data, key, kind)) != 2:
        raise InputError(f"{key!r} must have two entries, one for each rule")
    return pair


def _given(data: dict[str, Json], key: str, kind: type = dict) -> list[Json]:
    return [] if data.get(key) is None else _list(data, key, kind)


def _step_from(data: dict[str, Json]) -> Deduction:
    if type(data["election"]) is not int or not isinstance(data.get("axiom"), str | None):
        raise InputError("a step's 'election' must be a number, and its 'axiom' a name")
    return Deduction(
        data["election"] - 1,
        _budgets_from("excludes", data["excludes"]),
        _budgets_from("leaves", data["leaves"]),
        data.get("axiom"),
        tuple(number - 1 for number in _given(data, "elections", int)),
        tuple(_given(data, "changes")),
        otherwise=tuple(map(_step_from, _given(data, "otherwise"))),
    )
