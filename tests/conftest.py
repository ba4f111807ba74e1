import contextlib
import gc
import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

import pricecourse as pc
from pricecourse.publishing._requirements import skip_address_grammar

# Nothing slow is imported up here, since the workers start only after this file has loaded.
skip_address_grammar()
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


def pytest_collection_finish():
    import matplotlib

    matplotlib.use("Agg")
    # The libraries that are loaded by now last the whole run, so the collector can skip them.
    gc.freeze()
    gc.set_threshold(50_000)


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
    from pricecourse.cli import main

    run = tmp_path_factory.getbasetemp()
    shared = (run.parent if "PYTEST_XDIST_WORKER" in os.environ else run) / "generated"
    if shared.is_dir():
        return shared
    folder = tmp_path_factory.mktemp("sets")
    shutil.copytree(
        course / "exercises", folder / "exercises", ignore=shutil.ignore_patterns("*nb")
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        assert main(["exercises", "--autograders", "autograders", "--seed", "12"]) == 0
    with contextlib.suppress(OSError):  # another worker finished first
        folder.rename(shared)
    return shared


@pytest.fixture(scope="module")
def remembered_models():
    """A set's checks solve, simulate and calibrate the same few models each time that they run."""
    from remembering import remembering

    with pytest.MonkeyPatch.context() as patch:
        for owner, name, method in remembering():
            patch.setattr(owner, name, method)
        yield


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
