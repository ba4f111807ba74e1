"""Each set as an instructor uses it: generate, answer and grade."""

import re
import shutil

import nbformat
import pandas as pd
import pytest
from submissions import MISTAKES, SETS, answered, blank, marked_here, problem_set

from pricecourse.cli import main
from pricecourse.publishing._set_sources import read_set, set_sources, solutions_page

pytestmark = pytest.mark.usefixtures("remembered_models")
every_set = pytest.mark.parametrize("name", SETS)


def marks(name, notebooks, folder, seed):
    (folder / "in").mkdir()
    for label, notebook in notebooks.items():
        nbformat.write(notebook, folder / "in" / f"{label}.ipynb")
    csv = folder / "marks.csv"
    options = ["--csv", str(csv), "--seed", str(seed), "--timeout", "600"]
    assert main(["grade", name, str(folder / "in"), *options]) == 0
    return pd.read_csv(csv, index_col=0).rename(lambda file: file.removesuffix(".ipynb"))


@every_set
def test_the_solution_earns_everything_and_a_blank_nothing(generated, name):
    right, empty = (marked_here(name, x(generated, name), seed=1) for x in (answered, blank))
    assert (right.total, right.status, right.written) == (80, "ok", "")
    assert (empty.total, empty.status, empty.written) == (0, "blank", "")
    assert {mark.reason for mark in empty.marks[:-1]} == {"Unanswered."}


def test_the_command_gives_the_marks_that_the_checks_do(generated, tmp_path):
    name = "ps7_monetary_policy"
    notebook = answered(generated, name, list(MISTAKES[name].values())[1:])
    row = marks(name, {"mixed": notebook}, tmp_path, seed=1).loc["mixed"]
    here = marked_here(name, notebook, seed=1)
    assert row[list(MISTAKES[name])].tolist() == [mark.earned for mark in here.marks[:-1]]
    assert row["q1"] == 10 and 10 < row["total"] < 80 and row["status"] == "ok"
    (feedback,) = tmp_path.glob("marks-feedback/mixed*")
    assert "Lost 3. This part is wrong: the extensive margin." in feedback.read_text()


@every_set
def test_a_mistake_in_each_question_costs_a_part_of_each(generated, name):
    result = marked_here(name, answered(generated, name, MISTAKES[name].values()), seed=1)
    assert result.status == "ok" and not result.written
    assert 30 <= result.total <= 60
    for mark in result.marks[:-1]:
        assert 0 < mark.earned < mark.question.points, mark
        assert re.search("The self-check says: .* yours is .*, and we expected", mark.reason), mark


@every_set
@pytest.mark.parametrize("seed", [7, 2026])
def test_the_solution_earns_full_marks_under_other_seeds(generated, name, seed):
    result = marked_here(name, answered(generated, name), seed)
    assert (result.total, result.status) == (80, "ok")


def test_pasted_numbers_and_the_packages_own_answer_earn_nothing(generated):
    name = "ps4_exports"
    pasted = "def hazard_frequency(prices):\n    return 0.25 if len(prices) == 2 else 0.5"
    borrowed = """def hazard_frequency(prices):
    item, month = np.indices(prices.shape).reshape(2, -1)
    panel = pd.DataFrame({"firm": 0, "product": item, "period": month, "price": prices.ravel()})
    return pc.frequencies(panel, "hazard", by="firm")["frequency"].item()"""
    notebooks = {label: blank(generated, name) for label in ("pasted", "borrowed")}
    for notebook, code in zip(notebooks.values(), (pasted, borrowed), strict=True):
        notebook.cells.append(nbformat.v4.new_code_cell(code))
    results = {label: marked_here(name, notebook, seed=1) for label, notebook in notebooks.items()}
    assert [result.total for result in results.values()] == [0, 0]
    assert "q1: 0 of 14. A hidden check failed" in results["pasted"].feedback()
    assert "calls the package's own solution" in results["borrowed"].feedback()


def test_a_wrong_or_missing_answer_costs_nothing_in_a_later_question(generated):
    name, returned = "ps8_phillips_curve", "return b * median / unit_median, median / unit_median"
    swap = returned, "return median / unit_median, b * median / unit_median"
    swapped = marked_here(name, answered(generated, name, [swap]), seed=1)
    assert [mark.earned for mark in swapped.marks] == [16, 3.5, 10, 20, 12, 8, None]
    assert "q6: 8 of 8. It was also tried with our band_and_shocks" in swapped.feedback()
    allowed_for = swap, ("b, sigma = band_and", "sigma, b = band_and")
    assert marked_here(name, answered(generated, name, allowed_for), seed=1).marks[5].earned == 8

    notebook = answered(generated, name)
    (cell,) = (cell for cell in notebook.cells if cell.source.startswith("def band_and_shocks"))
    cell.source = 'def band_and_shocks(frequency, median, share_free):\n    """To do."""\n    ...'
    skipped = marked_here(name, notebook, seed=1)
    assert skipped.total == 66 and "q2: 0 of 14. Unanswered.\n" in skipped.feedback()


def test_only_an_earlier_edition_may_pool_the_frequency(generated):
    name = "ps7_monetary_policy"
    pooled = "len(own) / len(changes)", "(own != 0).sum() / (changes != 0).sum()"
    notebook = answered(generated, name, [pooled])
    assert marked_here(name, notebook, seed=1).marks[5].earned == 6
    for cell in notebook.cells:
        cell.source = cell.source.replace("grading_edition = 3", "")
    assert marked_here(name, notebook, seed=1).total == 80


def test_a_tenth_set_comes_after_the_ninth(tmp_path):
    (tmp_path / "exercises").mkdir()
    names = ["ps1_a", "ps2_b", "ps9_c", "ps10_d", "ps11_e"]
    for name in names:
        (tmp_path / "exercises" / f"{name}.md").write_text("# ASSIGNMENT CONFIG")
    assert [path.stem for path in set_sources(tmp_path)] == names


@every_set
def test_solutions_are_on_their_own_page_and_hidden_checks_nowhere(generated, name):
    text = (generated / "exercises" / f"{name}.ipynb").read_text(encoding="utf-8")
    problems = read_set(generated / "exercises" / f"{name}.md")
    page, answers = solutions_page(problems), [old for old, _ in MISTAKES[name].values()]
    assert [x for x in ["SOLUTION", "default_rng(grading_seed)", *answers] if x in text] == []
    assert all(answer in page for answer in answers) and "Trial" not in page
    assert set(blank(generated, name).metadata["otter"]["tests"]) == set(MISTAKES[name])
    assert sum(question.points for question in problems.questions) == 100


def test_a_students_work_is_never_overwritten(generated, tmp_path, monkeypatch):
    (tmp_path / "exercises").mkdir()
    shutil.copy(generated / "exercises" / f"{SETS[0]}.md", tmp_path / "exercises")
    work = tmp_path / "exercises" / f"{SETS[0]}.ipynb"
    work.write_text("my work")
    monkeypatch.chdir(tmp_path)
    assert main(["exercises"]) == 0
    assert work.read_text() == "my work"


def test_only_the_missing_notebooks_are_written(generated, tmp_path, monkeypatch, capsys):
    """A set that has its notebook is not generated, so a fault in its source stops nothing."""
    (tmp_path / "exercises").mkdir()
    shutil.copy(generated / "exercises" / f"{SETS[1]}.md", tmp_path / "exercises")
    (tmp_path / "exercises" / "mine.md").write_bytes(b"# ASSIGNMENT CONFIG\xff")
    (tmp_path / "exercises" / "mine.ipynb").write_text("my work")
    monkeypatch.chdir(tmp_path)
    assert main(["exercises"]) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == ["kept", "wrote"]
    assert (tmp_path / "exercises" / "mine.ipynb").read_text() == "my work"
    written, usual = (blank(folder, SETS[1]).cells for folder in (tmp_path, generated))
    assert [cell.source for cell in written[1:]] == [cell.source for cell in usual[1:]]


@every_set
def test_a_questions_checks_have_different_names(name):
    """Otter puts them in one file, where a second of the same name would replace the first."""
    for question in problem_set(name).automatic:
        names = [re.search(r"^def (\w+)", check.code, re.M)[1] for check in question.checks]
        assert len(set(names)) == len(names), question.name
