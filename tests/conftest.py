import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).resolve().parent.parent

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


def _missing(advice):
    if os.environ.get("CI"):
        pytest.fail(f"Nothing may skip under CI. {advice}")
    pytest.skip(advice)


@pytest.fixture(scope="session")
def shared():
    """The reference material, read in place."""
    folder = ROOT.parent / "shared"
    if not (folder / "design.md").is_file():
        _missing("Needs the reference material: put the maintainers' `shared` folder beside this checkout.")
    return folder


@pytest.fixture(scope="session")
def micropython():
    """The path of a desktop MicroPython."""
    found = shutil.which("micropython", path=str(ROOT / ".mpy" / "bin")) or shutil.which("micropython")
    if found is None:
        _missing("Needs MicroPython: micromamba create -y -p ./.mpy -c conda-forge micropython")
    return found


@pytest.fixture(autouse=True)
def _own_data_folder(tmp_path_factory, monkeypatch):
    """No test touches the user's farm."""
    monkeypatch.setenv("TAMBAK_DATA", str(tmp_path_factory.mktemp("data")))
