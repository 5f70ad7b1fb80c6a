"""What a release promises: its public names, and that it installs."""

import dataclasses
import importlib
import inspect
import itertools
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT

MODULES = [
    "axiomcheck",
    *(f"axiomcheck.{m}" for m in ("euclidean", "pabutools", "strategies", "testing")),
]
PINNED = ROOT / "tests" / "public_api.txt"


def parameters(function):
    signature = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
    return str(signature.replace(parameters=bare, return_annotation=signature.empty))


def public_api():
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            value = getattr(module, name)
            signature = parameters(value) if inspect.isfunction(value) else ""
            yield f"{module.__name__}.{name}{signature}"
            if inspect.isclass(value) and value.__module__.startswith("axiomcheck"):
                ours = [base for base in value.__mro__ if base.__module__.startswith("axiomcheck")]
                members = {member for base in ours for member in vars(base)}
                if dataclasses.is_dataclass(value):
                    members |= {field.name for field in dataclasses.fields(value)}
                for member in sorted(member for member in members if member[0] != "_"):
                    own = getattr(value, member, None)
                    yield f"    .{member}{parameters(own) if inspect.isfunction(own) else ''}"


def signatures(lines):
    """Each full name with its parameters. A member's line is indented under its class."""
    owner = ""
    for line in lines:
        name, _, rest = line.strip().partition("(")
        owner = owner if name.startswith(".") else name
        yield owner + name * name.startswith("."), tuple(filter(None, rest[:-1].split(", ")))


def still_callable(old, new):
    """Every old call works if the only additions have defaults and shift no position."""

    def positional(parameters):
        return tuple(itertools.takewhile(lambda parameter: parameter != "*", parameters))

    added = [parameter for parameter in new if parameter not in (*old, "*")]
    in_place = positional(new)[: len(positional(old))] == positional(old)
    return in_place and set(old) <= set(new) and all("=" in parameter for parameter in added)


def test_the_public_api_is_the_pinned_one():
    """The file only grows. A function that gains an option gets a second line."""
    pinned, today = (
        list(signatures(PINNED.read_text().splitlines())),
        dict(signatures(public_api())),
    )
    assert set(today.items()) <= set(pinned)
    assert [name for name, old in pinned if not still_callable(old, today[name])] == []


@pytest.mark.parametrize("new", [("b", "a=1"), ("a", "c", "b=1"), ("a", "*", "b=1"), ("a", "b=2")])
def test_a_changed_signature_is_noticed(new):
    assert still_callable(("a", "b=1"), ("a", "b=1", "*", "c=None"))
    assert not still_callable(("a", "b=1"), new)


def test_no_other_module_is_public():
    names = {path.stem for path in (ROOT / "axiomcheck").iterdir() if path.name[0] != "_"}
    assert names == {"euclidean", "pabutools", "py", "strategies", "testing"}


def test_the_tests_mirror_the_packages():
    def folders(root):
        return {path.parent.relative_to(root).as_posix().lstrip("_") for path in root.rglob("*.py")}

    tests = ROOT / "tests"
    # These are tested in the folders of the packages that use them.
    elsewhere = {"paper/errata", "paper/experiments", "ir", "read", "solvers", "timing"}
    assert folders(ROOT / "axiomcheck") - folders(tests) <= elsewhere
    # As a package, tests/numbers would hide the standard library's module of that name.
    assert not list(tests.rglob("__init__.py"))
    names = [path.name for path in tests.rglob("*.py") if path.name != "conftest.py"]
    assert len(names) == len(set(names))


def pip(*words):
    flags = ["--quiet", "--no-deps", "--no-build-isolation", "--no-index"]
    subprocess.run([sys.executable, "-m", "pip", *map(str, words), *flags], check=True)


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_installs_one_name_and_works_outside_the_checkout(source, tmp_path):
    if source == "wheel":
        pip("wheel", ROOT, "--wheel-dir", tmp_path)
        (requirement,) = tmp_path.glob("*.whl")
    elif shutil.which("git") and (ROOT / ".git").exists():
        requirement = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this is no git checkout")
    pip("install", requirement, "--target", site := tmp_path / "site")
    names = {path.name for path in site.iterdir() if path.suffix != ".dist-info"}
    assert names == {"axiomcheck", "bin"}
    assert (site / "axiomcheck" / "py.typed").exists()
    library = {path.name for path in (site / "axiomcheck" / "_builtin" / "lean").iterdir()}
    assert library == {"Axiomcheck", "Axiomcheck.lean", "lakefile.toml", "lean-toolchain"}

    def output(*command):
        options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
        return subprocess.run([sys.executable, *command], capture_output=True, **options).stdout

    assert str(site).encode() in output("-c", "import axiomcheck; print(axiomcheck.__file__)")
    words = [site / "bin" / "axiomcheck", "check", "max-cost", "discount", "--format"]
    assert json.loads(output(*words, "json"))["verdict"] == "violated"
    assert b"minimal witness" in output(*words, "html")
    # The argument of a proof is quoted from a page of the manual, which must be installed too.
    assert b"Exchange" in output(words[0], "check", "max-card", "discount", "--explain")


@pytest.mark.parametrize(
    ("module", "words", "extra"),
    [
        ("ortools.sat.python", "run max-cover docs/examples/town.pb --algorithm ilp", "ilp"),
        ("ortools.sat.python", "audit many.json --rule max-harmonic", "ilp"),
        ("matplotlib", "experiment 1", "all"),
        ("distributed", "table --scheduler unused", "cluster"),
    ],
)
def test_a_missing_extra_is_named(module, words, extra, cli, monkeypatch):
    costs = dict.fromkeys("abcdefghijklmnopqrstuvwxyz", 1)
    many = {"limit": 5, "costs": costs, "ballots": [{"approves": list(costs)}]}
    Path("many.json").write_text(json.dumps(many))
    monkeypatch.setitem(sys.modules, module, None)
    assert cli(*words.replace("docs", str(ROOT / "docs")).split()).refused(f".[{extra}]")
