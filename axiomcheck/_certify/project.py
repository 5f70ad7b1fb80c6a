"""Writing the Lake project, and having Lean check each of its certificates."""

from __future__ import annotations

import contextlib
import hashlib
import json
import os
import re
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from axiomcheck._certify.claims import Claim
from axiomcheck._errors import InputError
from axiomcheck._formats.files import write_together
from axiomcheck._model.sources import BUILTIN

LIBRARY = BUILTIN / "lean"
STANDARD_AXIOMS = frozenset({"propext", "Classical.choice", "Quot.sound"})
_MEGABYTES = 1800
_SECONDS_TO_BUILD = 3600
_LONGEST_WAIT = 10**6
"""The system cannot wait for infinitely many seconds."""
_CERTIFICATES = '\n[[lean_lib]]\nname = "Certificates"\n'
_AXIOMS = re.compile(r"'(\S+)' (?:does not depend on any axioms|depends on axioms: \[(.*)\])", re.S)
_EXHAUSTED = re.compile(r"maximum number of heartbeats|deterministic\) timeout|memory")
_UNEVALUATED = "Tactic `decide` failed"


class _UncheckedError(Exception):
    """Lean gave no answer. The message says why."""


def namespace(place: int) -> str:
    return f"Claim{place + 1}"


def _file(place: int) -> str:
    return f"Certificates/{namespace(place)}.lean"


def _library() -> dict[str, str]:
    paths = [*LIBRARY.glob("*.lean"), *(LIBRARY / "Axiomcheck").rglob("*.lean")]
    paths += [LIBRARY / "lean-toolchain", LIBRARY / "lakefile.toml"]
    return {p.relative_to(LIBRARY).as_posix(): p.read_text(encoding="utf-8") for p in sorted(paths)}


def write_project(folder: Path, claims: Sequence[Claim]) -> None:
    files = _library()
    lakefile = files["lakefile.toml"].replace('["Axiomcheck"]', '["Axiomcheck", "Certificates"]')
    files["lakefile.toml"] = lakefile + _CERTIFICATES
    stated = [place for place, claim in enumerate(claims) if claim.certificate]
    files["Certificates.lean"] = "".join(f"import Certificates.{namespace(p)}\n" for p in stated)
    files |= {_file(place): claims[place].source(namespace(place)) for place in stated}
    ours = (folder / "Axiomcheck" / "Definitions.lean").is_file()
    ours &= (folder / "Certificates.lean").is_file()
    if not ours and (taken := [name for name in files if (folder / name).exists()]):
        raise InputError(f"{folder} has a {taken[0]} of its own; name another folder with --out")
    write_together((folder / name, text) for name, text in files.items())


def checked(folder: Path, claims: Sequence[Claim], seconds: float) -> Iterator[Claim]:
    """Each claim in turn, with what Lean says of it. The project must have been written."""
    obstacle = None
    try:
        if any(claim.certificate for claim in claims):
            build_library(folder)
    except _UncheckedError as error:
        obstacle = str(error)
    for place, claim in enumerate(claims):
        if not claim.certificate:
            yield claim
            continue
        try:
            yield (
                replace(claim, reason=obstacle)
                if obstacle
                else _check(folder, place, claim, seconds)
            )
        except _UncheckedError as error:
            yield replace(claim, reason=str(error))


def _lake(folder: Path, words: list[str], seconds: float) -> tuple[int, str]:
    if not (lake := shutil.which("lake")):
        version = (LIBRARY / "lean-toolchain").read_text().strip().partition(":v")[2]
        raise _UncheckedError(
            "there is no `lake` on PATH; install Lean with elan, or with "
            f"`micromamba install -c conda-forge lean4={version}`"
        )
    try:
        process = subprocess.Popen(
            [os.path.abspath(lake), *words],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
    except OSError as error:
        raise _UncheckedError(f"`lake` does not start: {error.strerror}") from None
    with process:
        try:
            output = process.communicate(timeout=min(seconds, _LONGEST_WAIT))[0]
        except subprocess.TimeoutExpired:
            raise _UncheckedError(f"Lean took more than {seconds:g} seconds") from None
        finally:
            if process.returncode is None:
                _stop(process)
    return process.returncode, output.decode(errors="replace")


def _stop(process: subprocess.Popen[bytes]) -> None:
    """Lake's children too, where the system has groups of processes."""
    if hasattr(os, "killpg"):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()


def build_library(folder: Path) -> None:
    """A build is kept for other projects. Lake compares hashes, and rebuilds whatever differs."""
    digest = hashlib.sha256(json.dumps(_library()).encode()).hexdigest()[:16]
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    kept, built = home / "axiomcheck" / f"lean-{digest}", folder / ".lake" / "build"
    with contextlib.suppress(OSError):
        shutil.copytree(kept, built)
    status, output = _lake(folder, ["build", "Axiomcheck"], _SECONDS_TO_BUILD)
    if status:
        first = next((line for line in output.splitlines() if "error" in line), f"status {status}")
        raise _UncheckedError(f"the library does not build: {first}")
    if not kept.exists():
        with contextlib.suppress(OSError):
            kept.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=kept.parent) as draft:
                Path(shutil.copytree(built, Path(draft, "build"))).rename(kept)


def _check(folder: Path, place: int, claim: Claim, seconds: float) -> Claim:
    """Lean accepts `sorry` with status 0, so each theorem's axioms must be seen."""
    options = ["--json", f"--memory={_MEGABYTES}", "-DwarningAsError=true", "-DautoImplicit=false"]
    status, output = _lake(folder, ["env", "lean", *options, _file(place)], seconds)
    errors, axioms = [], {}
    for line in output.splitlines():
        with contextlib.suppress(ValueError, KeyError, TypeError):
            message = json.loads(line)
            if message["severity"] == "error":
                errors.append(message["data"])
            elif found := _AXIOMS.fullmatch(message["data"].strip()):
                axioms[found[1]] = set((found[2] or "").replace(",", " ").split())
    guarded = claim.certificate and claim.certificate.guard
    if errors and (_EXHAUSTED.search(errors[0]) or (guarded and _UNEVALUATED in errors[0])):
        raise _UncheckedError("Lean reached its limit of steps or of memory")
    if errors:
        first = " ".join(errors[0].split())[:200]
        return replace(claim, reason=f"Lean rejected it: {first}", false=True)
    wanted = [f"{namespace(place)}.{name}" for name in claim.theorem_names]
    if status or any(name not in axioms for name in wanted):
        raise _UncheckedError(f"Lean ended with status {status}, and did not list the axioms")
    if further := sorted({axiom for name in wanted for axiom in axioms[name]} - STANDARD_AXIOMS):
        return replace(claim, reason=f"the proof rests on {', '.join(further)}", false=True)
    return replace(claim, certified=True)
