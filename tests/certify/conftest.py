import shutil

import pytest

from axiomcheck._certify.project import build_library, write_project


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    """A project in which the library is built. Later projects copy that build from the cache."""
    if not shutil.which("lake"):
        pytest.skip("there is no `lake` on PATH")
    folder = tmp_path_factory.mktemp("library")
    write_project(folder, [])
    build_library(folder)
    return folder
