"""A model that the user adopts answers alone, and everything that rests on it says so."""

import numpy as np
from pytest import approx

from ..output.test_reports import text_of
from ..samples import example_path, written

FANS, MODELS = example_path("generator_fans"), ("--models", "weibull,lognormal")


def test_it_answers_as_it_would_alone_and_the_recommendation_stays_known(bbs):
    adopted, alone = (
        bbs.json("fit", FANS, *MODELS, "--adopt", "lognormal"),
        bbs.json("fit", FANS, "--models", "lognormal"),
    )
    assert adopted["answer"] == alone["answer"]
    assert (adopted["adopted"], adopted["recommended"], alone["adopted"]) == ("lognormal", "weibull", None)


def test_a_requirement_carries_the_assumption(bbs):
    _, out, _ = bbs("fit", FANS, *MODELS, "--adopt", "lognormal", "--require", "B10=1000@0.9")
    assert "is met only if Lognormal is the right model" in out


def test_a_model_that_the_data_speak_against_demonstrates_nothing(bbs):
    kevlar = example_path("kevlar")
    result = bbs.json("fit", kevlar, *MODELS, "--adopt", "exponential", "--require", "B10=100@0.9")
    assert result["requirement"]["lower"] > 100 and result["requirement"]["outcome"] == "not_shown"
    assert any(warning.startswith("Exponential") for warning in result["warnings"])


def test_a_model_with_no_best_fit_gives_no_answer_and_no_other_stands_in(bbs):
    result = bbs.json("fit", FANS, *MODELS, "--adopt", "bs")
    assert result["answer"]["model"] is None and result["answer"]["b_life"]["10"]["estimate"] is None
    assert "Birnbaum-Saunders gives no answer" in bbs.refusal("forecast", FANS, *MODELS, "--adopt", "bs")


def test_it_reaches_an_analysis_that_takes_the_fit_and_its_report(bbs, tmp_path):
    project, report = tmp_path / "fans.bbs", tmp_path / "fans.pdf"
    bbs("fit", FANS, *MODELS, "--adopt", "lognormal", "--add-to", project, "--name", "Fans")
    result = bbs.json("ask", project, "--life-from", "Fans", "--report", report)
    assert result["model"] == "lognormal" and 'adopted Lognormal as the model in "Fans"' in text_of(report)
    assert bbs.json("fit", project, "--adopt", "none")["answer"]["model"] == "weibull"


def test_the_ranking_follows_the_score_that_it_names(bbs, tmp_path):
    times = np.round(1000 * np.random.default_rng(3).weibull(1.4, 40), 1)
    path = written(tmp_path, time=np.minimum(times, 400), status=np.where(times < 400, "F", "S"))
    fits = bbs.json("fit", path, "--models", "all", "--export", tmp_path / "tables.csv")["fits"]
    lines = (tmp_path / "tables.csv").read_text("utf-8-sig").split("\n\n")[0].splitlines()
    header, *rows = (line.split(",") for line in lines[1:])
    scores = [float(row[header.index("Score")]) for row in rows if row[0]]
    weibull = next(row for row in rows if row[1] == "Weibull")
    aic, failures = next(fit["aic"] for fit in fits if fit["model"] == "weibull"), (times < 400).sum()
    # Hurvich and Tsai's correction, 2k(k + 1)/(n − k − 1), for k = 2.
    assert scores == sorted(scores) and float(weibull[header.index("Score")]) == approx(aic + 12 / (failures - 3))
