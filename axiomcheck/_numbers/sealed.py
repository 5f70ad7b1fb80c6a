"""Keeping a definition from looking inside a stand-in for a value without our noticing.

A definition that is run on stand-ins yields a formula. That formula says what the definition says
only if the definition learnt nothing from them but by arithmetic and comparisons. So every other
operation raises, and `tracing` raises again if the definition swallowed that. No value can notice
a test of its type or its identity: `_trace/guards.py` looks for those in the source.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NoReturn

from axiomcheck._errors import NotEncodableError

_OPERATORS = "add sub mul truediv floordiv mod divmod pow lshift rshift and or xor"
_thread = threading.local()


def refuse(what: str) -> NoReturn:
    """Raise, in a way that `tracing` notices even if the definition catches it."""
    _thread.refused = what
    raise NotEncodableError(what)


@contextmanager
def tracing() -> Iterator[None]:
    """Surrounds every call of a definition on stand-ins."""
    outer, _thread.refused = getattr(_thread, "refused", None), None
    try:
        yield
        if _thread.refused:
            raise NotEncodableError(f"an `except` that hides {_thread.refused}")
    finally:
        _thread.refused = outer


def _refusing(what: str) -> Callable[..., NoReturn]:
    return lambda *_, **__: refuse(what)


class Sealed:
    """Refuses whatever a number or a set allows. A subclass restores what it can follow."""

    __slots__ = ()
    __array_ufunc__ = None

    __str__ = __repr__ = __format__ = __bytes__ = _refusing("a symbolic value turned into text")
    __index__ = __int__ = __float__ = __complex__ = _refusing(
        "a symbolic value used as a plain number, as by range(), int() or math.sqrt()"
    )
    __reduce_ex__ = __sizeof__ = __dir__ = _refusing("a look inside a symbolic value")

    def __hash__(self) -> int:
        """`x in {...}` would silently be false. Our own tables key such values by `id`."""
        refuse("a symbolic value used as a key, or kept in a set")

    if not TYPE_CHECKING:
        __round__ = __floor__ = __ceil__ = __trunc__ = _refusing("rounding of a symbolic value")
        for _name in _OPERATORS.split():
            vars()[f"__{_name}__"] = vars()[f"__r{_name}__"] = _refusing(
                f"the operation {_name!r} on a symbolic value"
            )
        __lt__ = __le__ = __gt__ = __ge__ = __neg__ = __pos__ = __abs__ = __invert__ = _refusing(
            "arithmetic on a symbolic value that is no number"
        )

        def __init_subclass__(cls):
            # Python drops the hash of a class with `__eq__`, and its TypeError could be swallowed.
            cls.__hash__ = cls.__hash__ or Sealed.__hash__

        def __getattr__(self, name):
            if name.startswith("__"):
                raise AttributeError(name)
            refuse(f"the attribute `{name}` of a symbolic value")
