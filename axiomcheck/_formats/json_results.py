"""Cells, tables and audits as JSON, format 1. What is written reads back whole."""

from dataclasses import asdict, fields
from decimal import Decimal
from typing import get_args

from axiomcheck._errors import InputError, unknown_name
from axiomcheck._formats.json_elections import Json, amount_from, election_from, election_to, plain
from axiomcheck._formats.limits import MOST_DIGITS, MOST_ITEMS
from axiomcheck._model.city import Audit, FileAudit
from axiomcheck._model.results import (
    Bounds,
    Cell,
    Proof,
    Samples,
    Scene,
    Step,
    Table,
    Verdict,
    Witness,
)
from axiomcheck._model.settings import READINGS
from axiomcheck._version import __version__

FORMAT = 1


def _scene_to(scene: Scene) -> dict[str, Json]:
    winners = [scene.instance.ordered(budget) for budget in scene.winners]
    return {"election": election_to(scene.instance), "winners": winners}


def _scene_from(data: dict[str, Json]) -> Scene:
    election = election_from(data["election"])
    for budget in data["winners"]:
        if not isinstance(budget, list) or not all(isinstance(item, str) for item in budget):
            raise InputError("'winners' must be a list of lists of items")
    return Scene(election, tuple(frozenset(budget) for budget in data["winners"]))


def witness_to(witness: Witness) -> dict[str, Json]:
    electorates = list(map(_scene_to, witness.electorates))
    return {
        "minimal": witness.minimal,
        "change": plain(witness.change),
        "before": _scene_to(witness.before),
        "after": witness.after and _scene_to(witness.after),
        **({"electorates": electorates} if electorates else {}),
        "action": witness.action,
        "fault": witness.fault,
        "changed": list(witness.changed),
        "lost": list(witness.lost),
    }


def _exact(value: Json) -> Json:
    ballots = isinstance(value, list) and all(isinstance(member, dict) for member in value)
    if isinstance(value, dict | list) and len(value) > MOST_ITEMS and not ballots:
        raise InputError(f"a change names more than the limit of {MOST_ITEMS:,} items")
    if isinstance(value, int) and abs(value) > 10**MOST_DIGITS:
        raise InputError(f"an amount has more than {MOST_DIGITS} digits")
    if isinstance(value, dict):
        return {key: _exact(member) for key, member in value.items()}
    if isinstance(value, list):
        return [_exact(member) for member in value]
    if isinstance(value, Decimal) and value < 0:  # An objection may cite a negative number.
        return -amount_from(value.copy_negate(), "an amount")
    return value if isinstance(value, int | str | None) else amount_from(value, "an amount")


def _witness_from(data: dict[str, Json]) -> Witness:
    return Witness(
        _scene_from(data["before"]),
        _scene_from(data["after"]) if data.get("after") else None,
        _exact(dict(data.get("change") or {})),
        data.get("action", ""),
        data.get("fault", ""),
        tuple(data.get("changed", ())),
        tuple(data.get("lost", ())),
        data.get("minimal", False),
        tuple(map(_scene_from, data.get("electorates") or ())),
    )


def _bounds_to(bounds: Bounds) -> dict[str, Json]:
    always = ("items", "parts", "voters", "cost")
    return {k: plain(v) for k, v in asdict(bounds).items() if k in always or v is not None}


def cell_to(cell: Cell) -> dict[str, Json]:
    return {
        "format": FORMAT,
        "rule": cell.rule,
        "axiom": cell.axiom,
        "ties": cell.ties,
        "domain": list(cell.domain),
        "verdict": cell.verdict,
        "paper": cell.paper,
        "bounds": cell.bounds and _bounds_to(cell.bounds),
        "witness": cell.witness and witness_to(cell.witness),
        "engine": cell.engine,
        "proof": cell.proof and plain(asdict(cell.proof)),
        "samples": cell.samples and asdict(cell.samples),
        "unique": cell.unique and cell_to(cell.unique),
        "via": cell.via,
        "notes": list(cell.notes),
        "error": cell.error,
        "timed_out": cell.timed_out,
        "trusts": list(cell.trusts),
        "later_builtins": None if cell.later_builtins is None else list(cell.later_builtins),
    }


def is_saved_result(data: Json) -> bool:
    return isinstance(data, dict) and bool(data.keys() & {"verdict", "cells", "files"})


def require_known_format(data: dict[str, Json]) -> None:
    if (version := data.get("format", FORMAT)) != FORMAT:
        raise InputError(f"format {version!r} is not one that version {__version__} reads")


def _known_fields(kind: type[Bounds | Samples], data: dict[str, Json]) -> Json:
    return kind(**{f.name: _exact(data[f.name]) for f in fields(kind) if f.name in data})


def _names(value: Json, key: str) -> tuple[str, ...]:
    if not isinstance(value, list) or not all(isinstance(name, str) for name in value):
        raise InputError(f"{key!r} must be a list of names")
    return tuple(value)


def _later_builtins(data: dict[str, Json]) -> tuple[str, ...] | None:
    if data.get("later_builtins") is not None:
        return _names(data["later_builtins"], "later_builtins")
    # The first release, which had none, wrote the one key and not the other.
    return () if "timed_out" in data and "domain" not in data else None


def cell_from(data: dict[str, Json]) -> Cell:
    """Raises `InputError`, which names the key that is missing or of the wrong kind."""
    try:
        require_known_format(data)
        for key, valid in (("ties", READINGS), ("verdict", get_args(Verdict))):
            if data[key] not in valid:
                raise unknown_name(f"value of {key!r}:", str(data[key]), valid)
        if not isinstance(data["rule"], str) or not isinstance(data["axiom"], str):
            raise InputError("'rule' and 'axiom' must be names")
        proof = data.get("proof")
        return Cell(
            data["rule"],
            data["axiom"],
            data["ties"],
            data["verdict"],
            engine=data.get("engine"),
            witness=_witness_from(data["witness"]) if data.get("witness") else None,
            bounds=_known_fields(Bounds, data["bounds"]) if data.get("bounds") else None,
            proof=proof
            and Proof(proof["schema"], proof["argument"], tuple(Step(**s) for s in proof["steps"])),
            samples=_known_fields(Samples, data["samples"]) if data.get("samples") else None,
            unique=cell_from(data["unique"]) if data.get("unique") else None,
            via=data.get("via"),
            paper=data.get("paper"),
            notes=tuple(data.get("notes", ())),
            error=data.get("error"),
            timed_out=data.get("timed_out", False),
            trusts=tuple(data.get("trusts", ())),
            domain=_names(data.get("domain", []), "domain"),
            later_builtins=_later_builtins(data),
        )
    except KeyError as error:
        raise InputError(f"the key {error} is missing") from None
    except InputError:
        raise
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except (TypeError, AttributeError, ValueError) as error:
        raise InputError(f"a value is of the wrong kind ({error})") from None


def table_to(table: Table) -> dict[str, Json]:
    return {
        "format": FORMAT,
        "version": __version__,
        "settings": plain(asdict(table.settings)) | {"load": list(table.loaded)},
        "rules": dict(table.rule_meanings),
        "axioms": dict(table.axiom_meanings),
        "domains": dict(table.domain_meanings),
        "groups": {"rules": dict(table.rule_groups), "axioms": dict(table.axiom_groups)},
        "implications": plain(table.implications),
        "coinciding": plain(table.coinciding),
        "cells": [cell_to(cell) for cell in table.cells],
    }


def file_audit_to(file: FileAudit) -> dict[str, Json]:
    if file.error is not None:
        return {"file": file.file, "error": file.error, "cells": []}
    described = ("file", "title", "currency", "items", "voters", "names", "warnings")
    ruled = ("file_rule", "city_rule", "approximate", "reproduces")
    data = {key: plain(getattr(file, key)) for key in described + ruled}
    return data | {"cells": [cell_to(cell) for cell in file.cells]}


def file_audit_from(data: dict[str, Json]) -> FileAudit:
    cells, warnings = tuple(map(cell_from, data["cells"])), tuple(data.get("warnings", ()))
    return FileAudit(**{**data, "cells": cells, "warnings": warnings})


def audit_to(audit: Audit) -> dict[str, Json]:
    return {
        "format": FORMAT,
        "version": __version__,
        "settings": {**audit.settings, "load": list(audit.loaded)},
        "rules": dict(audit.rule_meanings),
        "axioms": dict(audit.axiom_meanings),
        "files": [file_audit_to(file) for file in audit.files],
    }
