import numpy as np
from pytest import approx
from scipy import integrate, stats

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
