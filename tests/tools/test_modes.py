from itertools import product

import numpy as np
from pytest import approx
from scipy import integrate, stats

from bbs_engine import Confidence, LifeData, Quantity, Settings
from bbs_engine.comparison.modes import Modes, fit_modes
from bbs_engine.comparison.system import system_answers
from bbs_engine.conclusions.envelope import envelopes
from bbs_engine.data.labels import Labels
from bbs_engine.inference.quantities import B10, MEAN

from .. import independent
from ..samples import example_columns, example_path, written

PUMPS = ("modes", example_path("simulated_modes"), "--by", "Mode", "--models", "weibull")


def test_the_system_is_the_product_of_scipys_fits(bbs):
    frame, times, _ = example_columns("simulated_modes")
    seal, bearing = (
        stats.weibull_min(
            *stats.weibull_min.fit(stats.CensoredData.right_censored(times, frame["Mode"] != mode), floc=0)
        )
        for mode in ("Seal", "Bearing")
    )
    found = bbs.json(*PUMPS, "--at", 2000)
    system = found["system"]
    assert system["reliability"]["2000"]["estimate"] == approx(seal.sf(2000) * bearing.sf(2000), rel=1e-4)
    assert system["mean"]["estimate"] == approx(
        integrate.quad(lambda t: seal.sf(t) * bearing.sf(t), 0, 3e4)[0], rel=1e-4
    )
    assert found["without"]["Seal"]["b_life"]["10"]["estimate"] == approx(bearing.ppf(0.1), rel=1e-4)
    assert found["modes"]["Bearing"]["share"] == approx(
        integrate.quad(lambda t: seal.sf(t) * bearing.pdf(t), 0, 3e4)[0], rel=1e-4
    )
    assert found["verdict"].startswith("Fix Seal first") and "independent" in found["verdict"]


def test_aalen_johansen_by_hand_from_a_status_of_mode_words(bbs, tmp_path):
    path = written(tmp_path, time=[1, 2, 3, 4, 5], status=["crack", "suspended", "wear", "crack", "wear"])
    modes = bbs.json("modes", path, "--by", "status", "--models", "exponential", "--at", 4.5)["modes"]
    # At age 3, 4/5 survive and 3 are at risk. At age 4, 8/15 survive and 2 are at risk.
    assert modes["crack"]["observed"]["4.5"]["estimate"] == approx(1 / 5 + 8 / 15 / 2)
    assert modes["wear"]["observed"]["4.5"]["estimate"] == approx(4 / 5 / 3)
    assert modes["wear"]["share"] == approx(0.5)


def test_a_failure_with_no_mode_is_a_question_and_modes_can_be_merged(bbs, tmp_path):
    modes = ["crack", "split", "wear", "", "wear", "crack"]
    command = ("modes", written(tmp_path, time=np.arange(1, 7) ** 2, status="FFFFFF", mode=modes), "--by", "mode")
    assert "--no-mode" in bbs.refusal(*command)
    found = bbs.json(*command, "--no-mode", "wear", "--merge", "split=crack", "--mode-model", "wear=lognormal")
    assert {name: mode["failures"] for name, mode in found["modes"].items()} == {"crack": 3, "wear": 3}
    assert found["modes"]["wear"]["fit"]["model"] == "lognormal"


def test_sharing_out_the_likelihood_gives_the_widest_of_the_joint_regions():
    rng = np.random.default_rng(3)
    lives = rng.weibull([0.9, 2, 4], (60, 3)) * [1500, 1000, 1100]
    data = LifeData.from_times(np.minimum(lives.min(axis=1), 1000), lives.min(axis=1) <= 1000)
    analysis = fit_modes(
        Modes(data, Labels("mode", tuple("ABC"), lives.argmin(axis=1))), Settings(("weibull", "lognormal"))
    )
    asked = [B10, MEAN, Quantity("reliability", 500)]
    combinations = list(product(*(mode.plausible_fits for mode in analysis.each.values())))
    widest = envelopes([system_answers(fits, asked, Confidence()) for fits in combinations])
    assert len(combinations) > 2
    for shared, joint in zip(analysis.answer(asked), widest, strict=True):
        assert (shared.lower, shared.upper) == approx((joint.lower, joint.upper), rel=2e-3)


def test_each_mode_has_its_own_acceleration(bbs, tmp_path):
    rng, volts, maker = np.random.default_rng(1), np.repeat([10.0, 20, 40], 40), np.arange(120) % 2
    lives = rng.weibull([2, 3], (120, 2)) * 1000 * (volts[:, None] / 20) ** [-0.5, -3] * (1 + maker[:, None])
    times, modes = lives.min(axis=1), np.array(["Slow", "Fast"])[lives.argmin(axis=1)]
    path = written(tmp_path, time=times, mode=modes, volts=volts, maker=np.array(["A", "B"])[maker])
    stresses = ("--stress", "volts:power", "--use", "volts=5", "--group", "maker=B")
    result = bbs.json("modes", path, "--by", "mode", "--models", "weibull", "--at", 900, *stresses)
    surviving = 1.0
    for name, mode in result["modes"].items():

        def loglik(x, failed=modes == name):
            scales = np.exp(x[1] + x[2] * np.log(volts / 5) + x[3] * (maker - 1))
            return independent.scaled_loglik("weibull", times, failed, scales, x[0], 1.0)

        shape, log_scale, slope, _ = independent.maximum(loglik, [2, 9, -1.5, 0.5])[0]
        assert mode["slopes"]["volts"]["estimate"] == approx(slope, rel=1e-4)
        surviving *= stats.weibull_min.sf(900, shape, scale=np.exp(log_scale))
    assert result["system"]["reliability"]["900"]["estimate"] == approx(surviving, rel=1e-5)
    assert result["fix_first"] == "Slow" and result["use"] == {"volts": 5, "maker": "B"}
