"""A mixture of two Weibull distributions."""

from .declaration import Parameter
from .mixture import Mixture
from .weibull import Weibull


class WeibullMixture(Mixture):
    key = "weibull_mixture"
    name = "Weibull mixture"
    suits = "Two populations, such as weak units among sound ones. Needs many failures."
    parameters = (
        Parameter("shape1", "Shape β₁", example=2.5),
        Parameter("scale1", "Scale η₁", dimension="time"),
        Parameter("shape2", "Shape β₂", example=6.0),
        Parameter("scale2", "Scale η₂", dimension="time", example=3.0),
        Parameter("p", "Early share p", "logit", example=0.4),
    )
    part = Weibull
    spread_power = -1
    standard_part = (0.45, 0.78)

    def __init__(self, shape1: float, scale1: float, shape2: float, scale2: float, p: float) -> None:
        super().__init__(shape1, scale1, shape2, scale2, p)
