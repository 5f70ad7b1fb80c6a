"""Running a function once for each way through its branches."""

from collections.abc import Callable, Iterator
from typing import TypeVar

_Result = TypeVar("_Result")


class Path:
    """The answers of one run: first those of the `script`, and from there on always True."""

    def __init__(self, script: list[bool]) -> None:
        self._script = script
        self.answers: list[bool] = []

    @property
    def is_repeating(self) -> bool:
        """Whether an earlier run has already come this far in the same way."""
        return len(self.answers) < len(self._script)

    def choose(self) -> bool:
        self.answers.append(self._script[len(self.answers)] if self.is_repeating else True)
        return self.answers[-1]


def every_path(run: Callable[[Path], _Result]) -> Iterator[_Result]:
    """The result of each path, depth first. Given the same answers, `run` must ask the same."""
    script: list[bool] = []
    while True:
        path = Path(script)
        yield run(path)
        script = list(path.answers)
        while script and not script[-1]:
            script.pop()
        if not script:
            return
        script[-1] = False
