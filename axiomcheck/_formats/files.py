"""Writing files so that a crash or a full disk never leaves half of one, or half of a set."""

import contextlib
import errno
import os
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypeAlias

from axiomcheck._errors import InputError

Content: TypeAlias = str | bytes | Iterator[str]
"""Text is written as UTF-8, with the line ends as given."""
Files: TypeAlias = Iterable[tuple[Path, Content]]


def write_atomically(path: Path, content: Content) -> None:
    write_together([(path, content)])


def write_together(files: Files) -> None:
    """Replace all the files or none. None is touched until all are on the disk as drafts."""
    drafts: list[tuple[Path, Path]] = []
    try:
        for path, content in files:
            drafts.append((path, draft := _hidden_beside(path)))
            with _reporting(path):
                _write(draft, content)
        _put_in_place(drafts)
    finally:
        _remove(draft for _, draft in drafts)


def _hidden_beside(path: Path) -> Path:
    return path.parent / f".{path.name}.{os.urandom(4).hex()}.tmp"


@contextlib.contextmanager
def _reporting(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _write(path: Path, content: Content) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as file:
        for piece in [content] if isinstance(content, str | bytes) else content:
            file.write(piece.encode(errors="replace") if isinstance(piece, str) else piece)
        file.flush()
        os.fsync(file.fileno())


def _put_in_place(drafts: list[tuple[Path, Path]]) -> None:
    """Renaming can fail or be interrupted too, so the old files are kept until the last is done."""
    begun: list[tuple[Path, Path | None]] = []
    try:
        for path, draft in drafts:
            with _reporting(path):
                if path.is_dir():
                    raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
                old = _hidden_beside(path) if os.path.lexists(path) else None
                begun.append((path, old))
                if old:
                    _keep(path, old)
                draft.replace(path)
    except BaseException:
        for path, old in reversed(begun):
            # If even this fails, the old file is still there under its hidden name.
            with contextlib.suppress(OSError):
                if old:
                    old.replace(path)
                (old or path).unlink()
        raise
    _remove(old for _, old in begun if old)


def _keep(path: Path, old: Path) -> None:
    """By a second link where the file system has them, so that `path` is never missing."""
    try:
        os.link(path, old, follow_symlinks=False)
    except (OSError, NotImplementedError):
        path.replace(old)


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        with contextlib.suppress(OSError):
            path.unlink()


def require_writable(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError(f"cannot write in the folder {folder}: {error.strerror}") from None
