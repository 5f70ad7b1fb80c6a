"""An election file of either format, as bytes that can travel to a worker."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from axiomcheck._errors import InputError
from axiomcheck._formats.json_elections import election_from, parse
from axiomcheck._formats.json_results import is_saved_result
from axiomcheck._formats.pabulib import read_pabulib
from axiomcheck._formats.sections import has_meta
from axiomcheck._formats.text import UnknownEncodingError, decoded, read_bytes
from axiomcheck._model.city import ElectionFile
from axiomcheck._model.grammar import some_of

_CENTRAL_EUROPE = re.compile(
    rb"(?im)^\W*country\W+(Poland|Hungary|Czech|Slovak|Sloven|Croatia|Romania)"
)


@dataclass(frozen=True)
class Source:
    name: str
    content: bytes
    as_approval: bool = False
    encoding: str | None = None

    @classmethod
    def at(cls, path: Path, as_approval: bool = False, encoding: str | None = None) -> Self:
        try:
            return cls(str(path), read_bytes(path), as_approval, encoding)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None

    def read(self) -> ElectionFile:
        try:
            try:
                return self._parsed(decoded(self.content, self.encoding))
            except UnknownEncodingError as error:
                return self._in_a_code_page(error)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None

    def _parsed(self, text: str) -> ElectionFile:
        if not text or text.isspace():
            raise InputError("is empty")
        if not re.match(r"\s*[{\[]", text) and not self.name.lower().endswith(".json"):
            return read_pabulib(text, self.as_approval)
        try:
            data = parse(text)
        except InputError:
            # A title above META may start with a bracket too.
            if has_meta(text) and not self.name.lower().endswith(".json"):
                return read_pabulib(text, self.as_approval)
            raise
        if is_saved_result(data):
            raise InputError("is a saved result; `replay` reads it, and --save gives its elections")
        election = election_from(data)
        warnings = []
        if any(len({*b["approves"]}) < len(b["approves"]) for b in data["ballots"]):
            warnings.append("an item repeated in a ballot counts once")
        if free := [item for item, cost in election.costs.items() if not cost]:
            warnings.append(f"items of cost 0 always fit: {some_of(free)}")
        if not election.voters:
            warnings.append("the election has no voters")
        return ElectionFile(election, warnings=tuple(warnings))

    def _in_a_code_page(self, doubt: InputError) -> ElectionFile:
        """A guess is safe only while it touches names, and no id."""
        page = "cp1250" if _CENTRAL_EUROPE.search(self.content[:5000]) else "cp1252"
        file = self._parsed(decoded(self.content.decode(page, "replace").encode()))
        if not all(item.isascii() for item in file.election.items):
            raise doubt
        warning = f"not UTF-8, so names are read as {page}; --encoding chooses another"
        return replace(file, warnings=(warning, *file.warnings))
