"""Exact first and second derivatives, carried forward through array formulas.

Only the derivatives that are not zero are stored, so a formula that is linear in its
parameters costs about what derivatives written by hand would.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .arrays import Array, Value


class Jet:
    __slots__ = ("first", "second", "value")
    __array_ufunc__ = None  # makes `array * jet` call Jet.__rmul__

    def __init__(self, value: Value, first: dict[int, Value], second: dict[tuple[int, int], Value]) -> None:
        self.value = value
        self.first = first
        self.second = second  # keyed by (i, j) with i <= j

    def __add__(self, other: Value) -> "Jet":
        if not isinstance(other, Jet):
            return Jet(self.value + other, self.first, self.second)
        first, second = dict(self.first), dict(self.second)
        for i, term in other.first.items():
            _accumulate(first, i, term)
        for pair, term in other.second.items():
            _accumulate(second, pair, term)
        return Jet(self.value + other.value, first, second)

    def __mul__(self, other: Value) -> "Jet":
        if isinstance(other, Jet):
            return chain2(self, other, self.value * other.value, other.value, self.value, None, 1.0, None)
        return chain(self, self.value * other, other, None)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Jet":
        return self * -1.0

    def __sub__(self, other: Value) -> "Jet":
        return self + -other

    def __rsub__(self, other: Value) -> "Jet":
        return -self + other

    def __truediv__(self, other: Value) -> "Jet":
        return self * (1.0 / other)

    def __rtruediv__(self, other: Value) -> "Jet":
        inverse = 1.0 / self.value
        return chain(self, inverse, -(inverse**2), 2 * inverse**3) * other


def _accumulate(terms: dict[Any, Value], key: object, term: Value) -> None:
    terms[key] = terms[key] + term if key in terms else term


def _times(a: Value, b: Value) -> Value:
    if type(b) is float and b == 1.0:
        return a
    return b if type(a) is float and a == 1.0 else a * b


def variables(points: Array) -> list[Jet]:
    """The columns of `points` as independent variables, shaped to broadcast along the data."""
    return [Jet(points[:, i : i + 1], {i: 1.0}, {}) for i in range(points.shape[1])]


def columns(points: Array) -> list[Array]:
    """As `variables`, for when no derivative is wanted."""
    return [points[:, i : i + 1] for i in range(points.shape[1])]


def plain(x: Value) -> Value:
    return x.value if isinstance(x, Jet) else x


def tracked(*values: Value) -> bool:
    return any(isinstance(value, Jet) for value in values)


def _add_chain(result: Jet, x: Jet, slope: Value, curvature: Value) -> None:
    for pair, term in x.second.items():
        _accumulate(result.second, pair, _times(slope, term))
    for i, dx_i in x.first.items():
        _accumulate(result.first, i, _times(slope, dx_i))
        if curvature is not None:
            scaled = _times(curvature, dx_i)
            for j, dx_j in x.first.items():
                if i <= j:
                    _accumulate(result.second, (i, j), _times(scaled, dx_j))


def chain(x: Jet, value: Value, slope: Value, curvature: Value) -> Jet:
    """f(x), given f, f' and f'' (None where it is zero)."""
    result = Jet(value, {}, {})
    _add_chain(result, x, slope, curvature)
    return result


def chain2(x: Value, y: Value, value: Value, dx: Value, dy: Value, dxx: Value, dxy: Value, dyy: Value) -> Jet:
    """f(x, y), given f and its partial derivatives. Either argument may be a constant."""
    result = Jet(value, {}, {})
    if isinstance(x, Jet):
        _add_chain(result, x, dx, dxx)
    if isinstance(y, Jet):
        _add_chain(result, y, dy, dyy)
    if isinstance(x, Jet) and isinstance(y, Jet):
        for j, dy_j in y.first.items():
            scaled = _times(dxy, dy_j)
            for i, dx_i in x.first.items():
                term = _times(scaled, dx_i)
                _accumulate(result.second, (min(i, j), max(i, j)), 2 * term if i == j else term)
    return result


def exp(x: Value) -> Value:
    value = np.exp(plain(x))
    return chain(x, value, value, value) if isinstance(x, Jet) else value


def log(x: Value) -> Value:
    if not isinstance(x, Jet):
        return np.log(x)
    inverse = 1.0 / x.value
    return chain(x, np.log(x.value), inverse, -inverse * inverse)


def sqrt(x: Value) -> Value:
    root = np.sqrt(plain(x))
    return chain(x, root, 0.5 / root, -0.25 / root**3) if isinstance(x, Jet) else root


def log1mexp(x: Value) -> Value:
    """log(1 - exp(x)) for x <= 0, accurate at both ends."""
    at = plain(x)
    value = np.where(at > -0.693, np.log(-np.expm1(at)), np.log1p(-np.exp(at)))
    if not isinstance(x, Jet):
        return value
    slope = -1.0 / np.expm1(-at)
    return chain(x, value, slope, slope * (1.0 - slope))


def logaddexp(x: Value, y: Value) -> Value:
    top = np.maximum(plain(x), plain(y))
    gap = np.abs(plain(x) - plain(y))
    value = top + np.log1p(np.exp(-np.where(np.isnan(gap), np.inf, gap)))
    if not tracked(x, y):
        return value
    share_x, share_y = np.exp(plain(x) - value), np.exp(plain(y) - value)
    both = share_x * share_y
    return chain2(x, y, value, share_x, share_y, both, -both, both)


def linear(x: Value, operation: Callable[[Array], Array]) -> Value:
    """A linear operation along the data, such as a sum, applied to the value and to each derivative."""
    if not isinstance(x, Jet):
        return operation(x)

    def applied(terms: dict[Any, Value]) -> dict[Any, Value]:
        return {key: operation(np.broadcast_to(term, x.value.shape)) for key, term in terms.items()}

    return Jet(operation(x.value), applied(x.first), applied(x.second))


def renumbered(x: Value, first_number: int) -> Value:
    """With its variables numbered from `first_number`, and not from 0."""
    if not isinstance(x, Jet):
        return x
    second = {(i + first_number, j + first_number): term for (i, j), term in x.second.items()}
    return Jet(x.value, {i + first_number: term for i, term in x.first.items()}, second)


def where(condition: Array, x: Value, y: Value) -> Value:
    value = np.where(condition, plain(x), plain(y))
    if not tracked(x, y):
        return value
    x, y = (v if isinstance(v, Jet) else Jet(v, {}, {}) for v in (x, y))

    def pick(a: dict[Any, Value], b: dict[Any, Value]) -> dict[Any, Value]:
        return {key: np.where(condition, a.get(key, 0.0), b.get(key, 0.0)) for key in a | b}

    return Jet(value, pick(x.first, y.first), pick(x.second, y.second))


def pull_back(inner: Sequence[Value], gradient: Array, hessian: Array, size: int) -> tuple[Array, Array]:
    """Turns derivatives with respect to the values of `inner` into ones with respect to its variables."""
    jacobian = np.zeros((len(gradient), len(inner), size))
    bending = np.zeros((len(gradient), size, size))
    for row, jet in enumerate(inner):
        if not isinstance(jet, Jet):
            continue
        for i, term in jet.first.items():
            jacobian[:, row, i : i + 1] = term
        for (i, j), term in jet.second.items():
            bending[:, i, j : j + 1] += gradient[:, row : row + 1] * term
            bending[:, j, i] = bending[:, i, j]
    transposed = jacobian.transpose(0, 2, 1)
    return (transposed @ gradient[..., None])[..., 0], transposed @ hessian @ jacobian + bending
