"""Which of the files in a folder are elections to audit."""

import contextlib
import os
import re
import warnings
from pathlib import Path

from axiomcheck._errors import InputError
from axiomcheck._formats.json_answers import is_saved_answer
from axiomcheck._formats.json_elections import parse
from axiomcheck._formats.json_results import is_saved_result
from axiomcheck._formats.text import decoded, read_bytes
from axiomcheck._model.grammar import counted, some_of

_WITNESS = re.compile(rb'META\r?\nkey;value\r?\ndescription;"?[^\n]+ violates \S+: the election')
_VERSIONED = re.compile(rb'\s*\{\s*"format"')


def elections_in(folder: Path, saving_to: Path | None = None) -> list[Path]:
    """Our own reports and witnesses are left out, so that a second audit sees what the first saw.

    A folder with nothing else is meant to be audited for its witnesses, but not for those that the
    audit itself is `saving_to` a folder inside it.
    """
    files = [
        path
        for path in folder.rglob("*")
        if path.suffix.lower() in (".pb", ".json")
        and not path.name.startswith(".")
        and not path.is_dir()
    ]
    files.sort(key=lambda path: os.path.normcase(path).replace(os.sep, "\0"))
    witnesses = [path for path in files if _WITNESS.match(_start_of(path))]
    ours = {*witnesses, *filter(_is_result, files)}
    if saving_to and folder.resolve() in (inner := saving_to.resolve()).parents:
        witnesses = [path for path in witnesses if inner not in path.resolve().parents]
    chosen = [path for path in files if path not in ours] or witnesses or files
    if left_out := sorted(map(str, ours.difference(chosen))):
        said = f"left out {counted(len(left_out), 'file')} that axiomcheck wrote"
        warnings.warn(f"{said}: {some_of(left_out, 2)}", stacklevel=1)
    return chosen


def _start_of(path: Path) -> bytes:
    """Nothing if the file cannot be read, which its audit will report."""
    with contextlib.suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(1000)
    return b""


def _is_result(path: Path) -> bool:
    with contextlib.suppress(InputError):
        if _VERSIONED.match(_start_of(path)):
            data = parse(decoded(read_bytes(path)))
            return is_saved_result(data) or is_saved_answer(data)
    return False
