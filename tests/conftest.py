from pathlib import Path

import matplotlib
import pytest
from hypothesis import settings

import pricecourse as pc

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
