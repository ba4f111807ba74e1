import shutil
from pathlib import Path

import matplotlib
import pytest
from hypothesis import settings

import pricecourse as pc
from pricecourse.cli import main

matplotlib.use("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def course():
    return Path(__file__).parents[1]


@pytest.fixture(scope="session")
def menu_cost():
    return pc.SingleProductModel().solve()


@pytest.fixture(scope="session")
def calvo():
    return pc.SingleProductModel(calvo=0.2).solve()


@pytest.fixture(scope="session")
def generated(course, tmp_path_factory):
    """A folder with the sets' sources, their student notebooks and their autograders."""
    folder = tmp_path_factory.mktemp("sets")
    shutil.copytree(
        course / "exercises", folder / "exercises", ignore=shutil.ignore_patterns("*nb")
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        assert main(["exercises", "--autograders", "autograders", "--seed", "12"]) == 0
    return folder


@pytest.fixture
def no_data(tmp_path, monkeypatch):
    monkeypatch.setenv("PRICECOURSE_DATA", str(tmp_path / "data"))
    return tmp_path / "data"


@pytest.fixture(scope="session")
def real_manufacturing():
    data = pc.manufacturing()
    if data.simulated:
        pytest.skip("the data files are not there: run pricecourse data download")
    return data
