"""Hooks for MkDocs, so that the same pages work as plain files and as a site.

As plain files, the pages link to the README, the reports and some source code, which all lie
outside the site's folder or are not pages. These hooks add them to the site, and redirect the
links. They also fill the Python reference with the docstrings of the names that it lists.
"""

import posixpath
import re
from pathlib import Path, PurePosixPath

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).parents[1]
SOURCE_FOLDERS = ("rules", "axioms", "domains", "docs/examples")
"""The site shows the Python files of each of these folders on one page."""

LEAN_DEFINITIONS = ("lean/Axiomcheck/Definitions.lean", "lean/Axiomcheck/Questions.lean")

NOT_CONSTRUCTED = {"Audit", "Axiom", "Cell", "Funded", "Rule", "Satisfaction", "Satisfactions"}
"""Users receive these and never make them, so their constructors are not shown."""
APPROACHES = {"Greedy", "Max", "Prop"}
"""Their decorators change how these are called, so the signatures in the source are not shown."""

_LINK = re.compile(r"\]\(([^)#:\s]+)(#[^)\s]*)?\)")
_LINE_OF_NAMES = re.compile(r"(?m)(?<=\n\n)(`[\w.]+`,?\s)+$")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    for path in [ROOT / "README.md", ROOT / "LICENSE", *sorted(ROOT.glob("reports/**/*.*"))]:
        place = _in_site(path.relative_to(ROOT).as_posix())
        files.append(File.generated(config, place, abs_src_path=str(path)))
    for folder in SOURCE_FOLDERS:
        files.append(File.generated(config, _in_site(folder), content=_listing(folder)))
    for name in LEAN_DEFINITIONS:
        code = (ROOT / name).read_text(encoding="utf-8")
        page = f"# {PurePosixPath(name).name}\n\n```lean4\n{code}```\n"
        files.append(File.generated(config, _in_site(name), content=page))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    if page.file.abs_src_path is None:
        page.meta["search"] = {"exclude": True}
        return markdown
    if page.file.src_uri.startswith("reports/"):
        # The reports repeat every name so often that a search would show them before the manual.
        page.meta["search"] = {"boost": 0.0001}
    folder = Path(page.file.abs_src_path).parent.relative_to(ROOT).as_posix()

    def redirected(link: re.Match[str]) -> str:
        target = _in_site(posixpath.normpath(posixpath.join(folder, link[1])))
        start = posixpath.dirname(page.file.src_uri) or "."
        return f"]({posixpath.relpath(target, start)}{link[2] or ''})"

    if page.file.src_uri == "reference/python.md":
        markdown = _LINE_OF_NAMES.sub(_docstrings, markdown)
    # A plain file must escape a bar inside code in a table, but here the backslash would show.
    return _LINK.sub(redirected, markdown.replace("`\\|`", "`|`"))


def _in_site(path: str) -> str:
    """Where the site has the file or folder that has this path in the repository."""
    file = PurePosixPath(path)
    if path in SOURCE_FOLDERS or path in LEAN_DEFINITIONS:
        return f"source/{file.name}.md"
    if file.suffix == ".py" and str(file.parent) in SOURCE_FOLDERS:
        return f"source/{file.parent.name}.md#{file.stem}py"
    return {"README.md": "index.md", "LICENSE": "LICENSE.txt"}.get(path, path.removeprefix("docs/"))


def _listing(folder: str) -> str:
    sections = [
        f"## `{file.name}`\n\n```python\n{file.read_text(encoding='utf-8')}```\n"
        for file in sorted((ROOT / folder).glob("[!_]*.py"))
    ]
    return "\n".join([f"# The code in {folder}/\n", *sections])


def _docstrings(line: re.Match[str]) -> str:
    blocks = []
    for name in re.findall(r"[\w.]+", line[0]):
        options = "{}"
        if name in NOT_CONSTRUCTED:
            options = "{merge_init_into_class: false}"
        elif name in APPROACHES:
            options = "{separate_signature: false, show_signature: false}"
        blocks.append(f"::: axiomcheck.{name}\n    options: {options}\n\n")
    return "".join(blocks)
