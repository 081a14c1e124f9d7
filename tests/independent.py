"""The models written out naively from their definitions, sharing no code with the engine."""

import numpy as np
from scipy import optimize, special, stats


def _a(t, alpha, beta):
    return (np.sqrt(t / beta) - np.sqrt(beta / t)) / alpha


def _rate(t, alpha, beta):
    return (np.sqrt(t / beta) + np.sqrt(beta / t)) / (2 * alpha * t)


def _phi(a):
    return np.exp(-a * a / 2) / np.sqrt(2 * np.pi)


def _bbs(t, alpha, beta, delta):
    a = _a(t, alpha, beta)
    density = ((1 - delta * a) ** 2 + 1) / (2 + delta**2) * _phi(a) * _rate(t, alpha, beta)
    return density, special.ndtr(-a) - delta * (2 - delta * a) / (2 + delta**2) * _phi(a)


def _bbso(t, alpha, beta, gamma):
    a, total = _a(t, alpha, beta), 2 * special.ndtr(-gamma)
    tail = special.ndtr(-np.abs(a) - gamma) / total
    return _phi(np.abs(a) + gamma) * _rate(t, alpha, beta) / total, np.where(a > 0, tail, 1 - tail)


def _scipy(family, arguments):
    return lambda t, *values: (family.pdf(t, *arguments(*values)), family.sf(t, *arguments(*values)))


def _mixed(part):
    return lambda t, a1, b1, a2, b2, p: p * np.array(part(t, a1, b1)) + (1 - p) * np.array(part(t, a2, b2))


def _shape_scale(shape, scale):
    return shape, 0, scale


_weibull, _bs = _scipy(stats.weibull_min, _shape_scale), _scipy(stats.fatiguelife, _shape_scale)

# Each gives (density, survival).
CURVES = {
    "bbs": _bbs,
    "bbso": _bbso,
    "bs": _bs,
    "mxbs": _mixed(_bs),
    "weibull": _weibull,
    "weibull_mixture": _mixed(_weibull),
    "weibull3": _scipy(stats.weibull_min, lambda shape, scale, threshold: (shape, threshold, scale)),
    "weibull_limited": lambda t, k, scale, p: (p * _weibull(t, k, scale)[0], 1 - p + p * _weibull(t, k, scale)[1]),
    "lognormal": _scipy(stats.lognorm, lambda mu, sigma: (sigma, 0, np.exp(mu))),
    "normal": _scipy(stats.norm, lambda mu, sigma: (mu, sigma)),
    "gamma": _scipy(stats.gamma, _shape_scale),
    "loglogistic": _scipy(stats.fisk, _shape_scale),
    "exponential": _scipy(stats.expon, lambda scale: (0, scale)),
}


def loglik(model, data, *values):
    """The parameters may be columns, to evaluate many sets at once."""

    def survival(t):
        inside = (t > 0) & np.isfinite(t)
        return np.where(inside, CURVES[model](np.where(inside, t, 1.0), *values)[1], t == 0)

    with np.errstate(all="ignore"):
        exact = data.lower == data.upper
        terms = CURVES[model](np.where(exact, data.lower, 1.0), *values)[0]
        if not exact.all():
            terms = np.where(exact, terms, survival(data.lower) - survival(data.upper))
        total = np.sum(data.counts * np.log(terms / survival(data.entry) if data.entry.any() else terms), axis=-1)
    return np.where(np.isfinite(total), total, -1e300)[()]


def maximum(function, start):
    """(where, value), by SciPy's simplex search, restarted once."""
    for _ in range(2):
        options = {"xatol": 1e-9, "fatol": 1e-11, "maxfev": 20_000}
        found = optimize.minimize(lambda x: -function(x), start, method="Nelder-Mead", options=options)
        start = found.x
    return found.x, -found.fun


def scaled_loglik(model, times, failed, scales, *values):
    """Each row's life is its scale times a life from the model."""
    with np.errstate(all="ignore"):
        density, survival = CURVES[model](times / scales, *values)
        return np.nan_to_num(np.log(np.where(failed, density / scales, survival)).sum(), nan=-1e300)
