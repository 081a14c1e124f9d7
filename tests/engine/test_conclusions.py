"""What the analysis claims. How often it is right is measured in the calibration benchmark."""

import numpy as np
import pytest
from pytest import approx

from bbs_engine import BBS, LifeData, Quantity, Requirement, Settings, Weibull, analyze

from ..samples import example
from .hard_samples import hard_sample

B1, B10 = Quantity("b_life", 1), Quantity("b_life", 10)


def ideal(truth, size):
    return LifeData.from_times(truth.ppf((np.arange(size) + 0.5) / size))


def test_a_chance_lead_neither_makes_two_peaks_nor_narrows_the_answer():
    analysis = analyze(hard_sample("Weibull that looks two-peaked"))
    assert analysis.fits[0].model == "bbs" and analysis.peaks != "two"
    true_b1 = 1000 * (-np.log(0.99)) ** 0.5
    assert analysis.answer([B1])[0].lower < true_b1 < analysis.ask("bbs", [B1])[0].lower


def test_the_answer_covers_every_plausible_model():
    analysis = analyze(example("kevlar"))
    assert analysis.plausible == ("weibull", "bbs")
    (answer,), own = analysis.answer([B10]), [analysis.ask(model, [B10])[0] for model in analysis.plausible]
    assert (answer.value, answer.lower, answer.upper) == approx(
        (own[0].value, min(found.lower for found in own), max(found.upper for found in own))
    )


def test_two_peaks_come_with_their_ages_and_share():
    analysis = analyze(data := example("old_faithful"))
    two = analysis.peak_finding.two
    early, late, share = two.estimates(analysis.settings.confidence)
    short = data.lower < 67  # the dip of the histogram
    assert analysis.peaks == "two"
    assert early.lower < np.median(data.lower[short]) < early.upper
    assert late.lower < np.median(data.lower[~short]) < late.upper
    assert share.lower < short.mean() < share.upper
    assert np.mean((two.early_chances(data) > 0.5) == short) > 0.98


def test_peaks_are_judged_against_families_that_are_not_ticked():
    assert analyze(ideal(Weibull(2, 1000), 200), Settings(("bbs", "lognormal"))).peaks != "two"
    assert analyze(ideal(Weibull(2, 1000), 400)).peaks == "one"
    assert analyze(ideal(Weibull(2, 1000), 8)).peaks == "unclear"


def test_a_peak_beyond_the_end_of_the_test_is_not_established():
    lives = ideal(BBS(0.3, 1000, -5), 300).lower
    assert analyze(LifeData.from_times(np.minimum(lives, 950), lives < 950)).peaks != "two"


def test_rounding_makes_no_peaks_and_fails_no_true_model():
    analysis = analyze(hard_sample("lognormal rounded to 500"))
    assert analysis.peaks != "two" and "500" in analysis.rounding_words()
    assert not analyze(hard_sample("Weibull rounded to 200"), Settings(("weibull",))).fit_check.rejected


@pytest.mark.parametrize(("shape", "trend"), [(3, "wear_out"), (0.5, "early_failures"), (1, "unclear")])
def test_ageing(shape, trend):
    assert analyze(ideal(Weibull(shape, 1000), 60)).ageing == trend


def test_a_model_that_does_not_fit_is_said_not_to_and_a_better_one_is_named():
    analysis = analyze(example("old_faithful"), Settings(("weibull", "lognormal")))
    assert analysis.fit_check.rejected and analysis.better_unticked.model in ("bbs", "mxbs", "weibull_mixture")
    assert analysis.better_unticked.name in " ".join(analysis.warnings())


@pytest.mark.parametrize(("life", "outcome"), [(1000, "shown"), (3200, "not_shown"), (8000, "ruled_out")])
def test_a_requirement(life, outcome):
    settings = Settings(("weibull",), requirement=Requirement(life, 10, 0.9))
    assert analyze(example("kevlar"), settings).compliance().outcome == outcome
