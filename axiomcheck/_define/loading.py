"""Running a file of definitions. The built-in ones are loaded in just this way."""

import contextlib
import hashlib
import sys
from collections.abc import Iterator
from importlib.util import decode_source
from pathlib import Path
from types import ModuleType

from axiomcheck._define.base import Definition, line_of, place
from axiomcheck._define.pickling import shipped_modules
from axiomcheck._errors import AxiomcheckError, DefinitionError, InputError
from axiomcheck._model.calls import between_calls
from axiomcheck._model.sources import is_library
from axiomcheck._model.syntax import kept_sources

LOADED_PREFIX = "_axiomcheck_file_"


def run_file(path: Path) -> ModuleType:
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    digest = hashlib.sha256(bytes(path.resolve())).hexdigest()[:12]
    module = ModuleType(LOADED_PREFIX + digest)
    module.__file__ = filename = str(path.resolve())
    known = set(sys.modules)
    sys.modules[module.__name__] = module
    with contextlib.suppress(SyntaxError, ValueError):  # `compile` reports these below.
        kept_sources[filename] = decode_source(source)  # The file may be edited during the run.
    sys.path.append(str(path.resolve().parent))
    try:
        with between_calls():
            exec(compile(source, filename, "exec", dont_inherit=True), module.__dict__)
    except SyntaxError as error:
        where = place(error.filename or filename, error.lineno or 1)
        raise DefinitionError(f"{where}: {error.msg}") from None
    except DefinitionError:
        raise
    except (Exception, SystemExit) as error:
        cause = error if isinstance(error, AxiomcheckError) else f"{type(error).__name__}: {error}"
        raise DefinitionError(f"{line_of(error, filename) or path}: {cause}") from error
    finally:
        sys.path.remove(str(path.resolve().parent))
    shipped_modules[module.__name__] = module
    for name in sys.modules.keys() - known:
        if not is_library(getattr(sys.modules[name], "__file__", None) or "<frozen"):
            shipped_modules[name] = sys.modules[name]
    return module


def definitions_in(source: object) -> Iterator[Definition]:
    """The definitions that a module holds, alone or in tuples and lists; or the one given."""
    for value in vars(source).values() if isinstance(source, ModuleType) else [source]:
        for member in value if isinstance(value, tuple | list) else [value]:
            if isinstance(member, Definition):
                yield member
