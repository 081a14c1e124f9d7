"""What must hold for every family. A new one is tested here as soon as it is listed."""

import numpy as np
import pytest
from scipy import integrate, stats

from bbs_engine import InputError, LifeData, fit
from bbs_engine.distributions import FAMILIES
from bbs_engine.fitting.likelihood import Likelihood
from bbs_engine.fitting.sample import Sample

from .. import independent
from ..samples import every_kind_of_row, example


@pytest.fixture(params=FAMILIES.values(), ids=FAMILIES)
def distribution(request):
    return request.param(*(parameter.example for parameter in request.param.parameters))


def lives(distribution, size, seed=3):
    drawn = distribution.rvs(size, seed)
    return drawn[np.isfinite(drawn)]


def quad(distribution, function):
    cuts = distribution.ppf(distribution.cdf(np.inf) * np.array([0, 1e-6, 0.2, 0.5, 0.8, 0.999, 1 - 1e-9]))
    pieces = zip(cuts, [*cuts[1:], np.inf], strict=True)
    return sum(integrate.quad(lambda t: function(t) * distribution.pdf(t), a, b)[0] for a, b in pieces)


def test_curves_match_their_definitions(distribution):
    times = lives(distribution, 30)
    density, survival = independent.CURVES[distribution.key](times, *distribution.params.values())
    assert distribution.pdf(times) == pytest.approx(density, rel=1e-10)
    assert distribution.sf(times) == pytest.approx(survival, rel=1e-10)
    assert distribution.cdf(times) == pytest.approx(1 - survival, abs=1e-12)
    assert distribution.hazard(times) == pytest.approx(density / survival, rel=1e-9)
    assert distribution.cumulative_hazard(times) == pytest.approx(-np.log(survival), abs=1e-11)


def test_probability_adds_up_and_moments_are_its_integrals(distribution):
    never = distribution.sf(np.inf)
    assert quad(distribution, lambda t: 1.0) + never == pytest.approx(1, abs=1e-7)
    mean = np.inf if never > 1e-9 else quad(distribution, lambda t: t)
    assert distribution.mean() == pytest.approx(mean, rel=1e-6)
    variance = np.inf if never > 1e-9 else quad(distribution, lambda t: (t - mean) ** 2)
    assert distribution.var() == pytest.approx(variance, rel=1e-5)


def test_quantiles_invert_in_both_tails(distribution):
    never = distribution.sf(np.inf)
    shares = np.array([1e-12, 1e-6, 0.01, 0.3, 0.5])
    assert distribution.cdf(distribution.ppf(shares)) == pytest.approx(shares, rel=1e-7, abs=0)
    assert distribution.sf(distribution.isf(never + shares)) == pytest.approx(never + shares, rel=1e-7, abs=0)
    assert list(distribution.ppf([0, 1])) == list(distribution.support())
    assert np.isnan(distribution.ppf(1.5))


def test_sampling_is_seeded_and_agrees(distribution):
    drawn = lives(distribution, 4000)
    assert np.array_equal(drawn, lives(distribution, 4000))
    assert stats.kstest(drawn, lambda t: distribution.cdf(t) / distribution.cdf(np.inf)).pvalue > 0.01


def test_tails_stay_finite_and_ordered(distribution):
    times = max(distribution.support()[0], 0) + np.geomspace(1e-9, 1e9, 60)
    for values in (
        distribution.logpdf(times),
        distribution.logsf(times),
        distribution.logcdf(times),
        distribution.hazard(times),
    ):
        assert np.isfinite(values).all()
    assert (np.diff(distribution.logsf(times)) <= 1e-15).all()
    assert (distribution.pdf(np.inf), distribution.cdf(-np.inf)) == (0, 0)


def test_likelihood_and_its_derivatives(distribution):
    data = every_kind_of_row(lives(distribution, 40))
    sample, family = Sample.of(data), type(distribution)
    scaled = [p.scaled(distribution.params[p.key], 1 / sample.reference) for p in family.parameters]
    point, task = np.array([family.point_of(*scaled)]), np.zeros(1, int)
    likelihood = Likelihood.of(family, [sample], [{}])
    with np.errstate(all="ignore"):
        value, gradient, hessian = likelihood.derivatives(point, task)
        expected = independent.loglik(family.key, data, *distribution.params.values())
        assert value[0] - sample.log_unit == pytest.approx(expected, rel=1e-9)
        for axis, step in enumerate(1e-5 * np.eye(point.shape[1])):
            up, down = likelihood.derivatives(point + step, task), likelihood.derivatives(point - step, task)
            assert gradient[0, axis] == pytest.approx((up[0] - down[0])[0] / 2e-5, rel=1e-5, abs=1e-5)
            assert hessian[0, axis] == pytest.approx((up[1] - down[1])[0] / 2e-5, rel=1e-4, abs=1e-3)


def test_fit_recovers_the_parameters_and_any_can_be_held(distribution):
    drawn, limit = distribution.rvs(600, 5), distribution.ppf(0.97 * distribution.cdf(np.inf))
    data = LifeData.from_times(np.minimum(drawn, limit), drawn <= limit)
    free = fit(data, distribution.key)
    assert free.status == "ok"
    assert free.loglik == pytest.approx(independent.loglik(free.model, data, *free.params.values()), rel=1e-9)
    for key, true in distribution.params.items():
        assert abs(free.params[key] - true) < 4 * free.se[key]
        # Holding a parameter one standard error away costs about half a unit of log-likelihood.
        held = fit(data, free.model, fixed={key: free.params[key] + free.se[key]})
        assert held.status == "ok"
        assert held.loglik == pytest.approx(independent.loglik(free.model, data, *held.params.values()), rel=1e-9)
        assert 0.25 < free.loglik - held.loglik < 1.0
        assert held.free_parameters == free.free_parameters - 1


@pytest.mark.parametrize("name", ["kevlar", "generator_fans", "turbine_wheels"])
def test_the_time_unit_changes_no_conclusion(distribution, name):
    data = example(name)
    original = fit(data, distribution.key)
    for factor in (1e-7, 3600.0):
        changed = fit(LifeData.from_intervals(data.lower * factor, data.upper * factor, data.counts), distribution.key)
        assert changed.status == original.status
        shift = data.tally()["failures"] * np.log(factor)
        assert changed.loglik + shift == pytest.approx(original.loglik, abs=1e-4, nan_ok=True)
        for parameter in distribution.parameters if original.params else ():
            assert changed.params[parameter.key] == pytest.approx(
                parameter.scaled(original.params[parameter.key], factor), rel=1e-3
            )


def test_impossible_parameters_are_refused(distribution):
    with pytest.raises(InputError, match="must be"):
        type(distribution)(*(np.nan for _ in distribution.parameters))
