import multiprocessing
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx

from bbs_engine import BBS, Censoring, Confidence, InputError, Study, simulate
from bbs_engine.errors import Cancelled
from bbs_engine.parallel import ProcessPool
from bbs_engine.progress import Progress
from bbs_engine.simulation.drawing import draw_times
from bbs_engine.simulation.study import presets
from bbs_engine.simulation.tallies import Average
from bbs_gui.output.plain_data import to_plain


def test_the_exponential_whose_sampling_is_known_exactly():
    study = Study(
        ("exponential:10",),
        (20,),
        models=("exponential",),
        replications=1500,
        b_life=10.0,
        confidence=Confidence(method="wald"),
    )
    outcome = next(simulate(study)).outcomes["exponential"]
    scale = outcome.accuracy["scale"]
    assert abs(scale.bias) < 3 * scale.estimates.error
    assert scale.squared_errors.mean == approx(100 / 20, abs=3 * scale.squared_errors.error)
    assert scale.estimates.error == approx(np.sqrt(5 / 1500), rel=0.1)
    assert outcome.coverage.mean == approx(0.945, abs=3 * outcome.coverage.error)
    assert outcome.bounds_ratio == approx(np.exp(2 * 1.96 / np.sqrt(20)), rel=0.01)
    assert (outcome.wins, outcome.not_ok) == (1500, 0)


def test_a_row_of_the_papers_study_1_with_the_sign_of_delta_mirrored():
    accuracy = next(simulate(Study(("bbs:0.5,1,1",), (10,), delta="grid", replications=500))).outcomes["bbs"].accuracy
    for key, printed in (("alpha", -0.1224), ("beta", -0.1581)):
        assert accuracy[key].bias == approx(printed, abs=3 * accuracy[key].estimates.error)


def test_censoring_schemes():
    source, rng = BBS(0.5, 1, -1), np.random.default_rng(1)
    assert 1 - draw_times(source, (100, 200), Censoring("random", 0.3), rng)[1].mean() == approx(0.3, abs=0.01)
    times, failed = draw_times(source, (100, 200), Censoring("time", 1.5), rng)
    assert (times.max(), failed.mean()) == (1.5, approx(source.cdf(1.5), abs=0.01))
    assert set(draw_times(source, (20, 30), Censoring("failures", 12), rng)[1].sum(axis=1)) == {12}


def test_any_executor_gives_the_same_result_and_leaves_no_process():
    study = Study(("weibull:2,1",), (8, 15), (Censoring("random", 0.3),), ("weibull", "bs"), replications=140, seed=5)
    alone = to_plain(list(simulate(study)))
    for executor in (ThreadPoolExecutor(3), ProcessPool(2)):
        with executor:
            assert to_plain(list(simulate(study, executor=executor))) == alone
    assert not multiprocessing.active_children()


def test_cancelling_keeps_the_finished_cells():
    progress, cells = Progress(), []
    with pytest.raises(Cancelled), ProcessPool(2) as pool:
        for cell in simulate(
            Study(("weibull:2,1",), tuple(range(10, 200)), models=("weibull",), replications=50),
            executor=pool,
            progress=progress,
        ):
            cells.append(cell)
            progress.cancel()
    assert [cell.replications for cell in cells] == [50]
    assert not multiprocessing.active_children()


def test_fits_that_are_not_ok_are_counted_and_left_out():
    cell = next(simulate(Study(("weibull:1,10",), (5,), (Censoring("time", 1.0),), ("weibull",), replications=100)))
    outcome = cell.outcomes["weibull"]
    assert outcome.statuses["not_estimable"] == approx(100 * np.exp(-0.5), abs=15)
    assert outcome.accuracy["shape"].estimates.count == 100 - outcome.not_ok


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"sizes": (2,)}, "sample size must be from 3"),
        ({"replications": 0}, "replications"),
        ({"sources": ("bbs:-1,1,0",)}, "must be above 0"),
        ({"sources": ("weibull_limited:1,1,0.5",)}, "never fail"),
        ({"censoring": (Censoring("failures", 11),)}, "cannot stop after 11"),
        ({"models": ("cauchy",)}, "no model"),
    ],
)
def test_impossible_settings(changes, message):
    with pytest.raises(InputError, match=message):
        Study(**{"sources": ("bbs:0.5,1,-1",), "sizes": (10,), **changes})


def test_the_presets_have_the_papers_sizes():
    assert len(presets()["study1"].scenarios) * presets()["study1"].replications == 1_440_000
    assert len(presets()["study2"].scenarios) == 38


def test_running_averages_equal_the_whole():
    values = np.random.default_rng(1).normal(1e6, 2, 100)
    merged = Average.of(values[:7]) + Average() + Average.of(values[7:])
    assert (merged.mean, merged.error) == approx((values.mean(), values.std(ddof=1) / 10))


def test_a_pool_can_be_shut_down_before_its_process_has_started():
    with ProcessPool(1) as pool:
        future = pool.submit(len, bytes(10**6))
        while not future.running():
            time.sleep(0.001)
    assert future.done() and not multiprocessing.active_children()
