"""Each lesson's picture shows what it claims, but not too early; and teachers' own files."""

import numpy as np
import pytest

from tests.pages.dashboard import Dashboard, labels, trace
from tsrs.cli import main
from tsrs.errors import InputError
from tsrs.paths import APP_ROOT
from tsrs.ui.state import lessons
from tsrs.ui.state.lessons import LESSONS
from tsrs.ui.state.navigation import split_link
from tsrs.ui.teaching.lesson_file import add_lessons, check

GOOD = """
[[lesson]]
title = "Sunspots"
link = "http://127.0.0.1:8501/block-length?sample=sunspots_yearly&block_length=11"
question = "Is $5 *a* [cycle](x) **enough**?"
answer = "Yes."
"""


def opened(name, more=""):
    return Dashboard(f"{LESSONS[name].path}?lesson={name}&{LESSONS[name].settings}{more}")


def predicted(name, more=""):
    page = opened(name, more)
    shown = [key for key, figure in page.figures.items() if "Predict" not in str(figure["layout"])]
    assert (shown, page.tables, page.messages) == (list(LESSONS[name].show_first), [], "")
    assert not any(word in page.text for word in ("standard error", "MSE", "short of", "remembers"))
    assert LESSONS[name].explanation[-25:-1] not in page.text.replace("\\", "")
    return page.click("I have predicted")


def test_iid_is_three_times_too_narrow():
    page = opened("iid")
    assert "the true" not in page.text + labels(page.figures["histogram"])
    figure = page.click("Draw 1,000").figures["histogram"]
    true, drawn = (
        np.sqrt(np.cov(each["x"], aweights=each["y"], ddof=0))
        for each in (trace(figure, "the true spread"), trace(figure, "draws"))
    )
    assert 2.5 < true / drawn < 3.5


def test_the_best_length_lies_in_between():
    figure = predicted("tradeoff").figures["tradeoff-cb"]
    bias, variance, mse = (trace(figure, name)["y"] for name in ("bias²", "variance", "MSE"))
    best = np.argmin(mse)
    assert mse[0] > mse[best] < mse[-1] / 1.3
    assert bias[0] > bias[best] < bias[-1]
    assert variance[0] < variance[best] < variance[-1]


def test_one_bar_takes_m_from_8_to_3():
    page = predicted("fragile")
    assert "m = 8" in labels(page.figures["correlogram"])
    assert "m = 3" in labels(page.set("Band width", 2.2).figures["correlogram"])


def test_bridging_moves_the_mean_less_here_and_at_most_positions():
    page = predicted("missing")
    figure, position = page.figures["leave-out"], int(page.query["position"])
    mean = page.series.values.mean()
    deleted, bridged = (abs(np.array(trace(figure, n)["y"]) - mean) for n in ("MBJ", "M²BJ"))
    assert bridged[position - 1] < 0.6 * deleted[position - 1]
    assert np.mean(bridged < deleted) > 2 / 3

    def errors(page):
        return page.tables[0]["Standard error"].astype(float)[:2].to_numpy()

    def true_error(page):
        return float(page.text.split("The true error is ")[1].split()[0])

    assert errors(page)[1] < 0.75 * errors(page)[0] < true_error(page)
    negative = Dashboard(f"jackknife?{LESSONS['missing'].settings}&phi=-0.8")
    assert np.argmin(abs(errors(negative) - true_error(negative))) == 1


def test_only_the_sharp_cut_needs_the_floor():
    page = predicted("taper")

    def at_the_floor():
        power = np.array(trace(page.figures["spectra"], "LPB")["y"])
        return np.mean(power == power.min())

    assert at_the_floor() > 0.2
    page.set("Taper", "trapezoid")
    assert (at_the_floor() < 0.02, "none below" in labels(page.figures["eigenvalues"])) == (
        True,
        True,
    )


@pytest.mark.parametrize(
    ("name", "method", "missed"),
    [("coverage", "SB", 1 / 4), pytest.param("slow", "CB", 1 / 3, marks=pytest.mark.exhaustive)],
)
def test_the_lab_starts_on_the_prediction_and_misses_as_often_as_claimed(name, method, missed):
    count = {"coverage": 200, "slow": 100}[name]
    page = predicted(name, f"&n_series={count}")
    assert f"On {count} series" in page.text
    (covered,), (default,) = (
        trace(page.figures["coverage"], each)["x"] for each in (method, "auto")
    )
    assert abs(1 - covered - missed) < 2.5 * np.sqrt(missed * (1 - missed) / count)
    assert default > covered + 0.1


@pytest.mark.parametrize("name", LESSONS)
def test_a_built_in_lesson_passes_a_teachers_checks_and_is_in_the_plan(name):
    lesson = LESSONS[name]
    check(lesson, has_data_file=False)
    plan = (APP_ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
    assert f"/{lesson.path}?lesson={name}&{lesson.settings}\n" in plan


def test_a_teachers_lesson_comes_first_and_its_words_stay_words(tmp_path):
    (file := tmp_path / "own.toml").write_bytes(GOOD.replace("\n", "\r\n").encode("utf-8-sig"))
    add_lessons(str(file), has_data_file=False)
    assert list(LESSONS) == ["sunspots", *lessons.built_in()]
    page = opened("sunspots")
    said = r"**Sunspots\.** Is \$5 \*a\* \[cycle\]\(x\) **enough**\?"
    assert (page.app.main.markdown[0].value, page.messages.count("left out")) == (said, 0)
    assert "With blocks of 11" in page.text
    assert Dashboard("how-it-works").app.get("page_link")[0].proto.label == r"1\. Sunspots"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('answer = "Yes."', "", "needs its answer"),
        ('"Yes."', "4", "needs its answer, as text"),
        ('"Yes."', '"Yes.', "not valid TOML"),
        ("answer", "anwser", '"anwser" is not known'),
        ("block-length", "blocks", 'names the page "blocks"'),
        ("block_length", "block_lenght", "Is it block_length"),
        ("=11", "=eleven", "In the link"),
        ("sunspots_yearly", "sunspots_yearly&column=rain", '"rain"'),
        ("sample=sunspots_yearly", "source=upload", "no student will have"),
        ("sample=sunspots_yearly", "source=file", "no student will have"),
        ("sample=sunspots_yearly", "process=arma&ar=1.5", "not stationary"),
        ('"Yes."', '"Yes."\nshow_first = ["spectra"]', "curves"),
        ('"Yes."', '"Yes."\nshow_first = true', "must be a list"),
        ('"Yes."', '"Yes."\ncontrol = "gap"', "block_length"),
        ('"Yes."', '"Yes."\nname = "first"', "no other lesson has"),
    ],
)
def test_a_mistake_is_named_with_its_lesson(tmp_path, capsys, old, new, message):
    (file := tmp_path / "own.toml").write_text(
        GOOD.replace("Sunspots", "First") + GOOD.replace(old, new)
    )
    assert main(["app", "--lessons", str(file)]) == 2
    said = capsys.readouterr().err
    assert ('Lesson 2, "Sunspots"' in said, message in said) == (True, True), said
    assert lessons.built_in() == LESSONS


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"", "must start with"), (b'title = "x"', "outside any lesson"), (b"\xe9", "not in UTF-8")],
)
def test_a_file_without_lessons_is_refused(tmp_path, content, message):
    (file := tmp_path / "own.toml").write_bytes(content)
    with pytest.raises(InputError, match=message):
        add_lessons(str(file), has_data_file=False)


@pytest.mark.parametrize(
    ("link", "path"),
    [
        ("lab?n=9", "lab"),
        (" /lab/?n=9#top", "lab"),
        ("localhost:8501/lab?n=9", "lab"),
        ("https://example.org/course/lab?n=9", "lab"),
        ("http://127.0.0.1:8501?n=9", ""),
        ("/?n=9", ""),
    ],
)
def test_a_link_as_it_is_copied_or_typed(link, path):
    assert split_link(link) == (path, "n=9")
