"""A mixture of two Birnbaum-Saunders distributions."""

from .bs import BS
from .declaration import Parameter
from .mixture import Mixture


class MXBS(Mixture):
    key = "mxbs"
    name = "BS mixture"
    suits = "Two fatigue populations, each with its own scatter. Needs many failures."
    parameters = (
        Parameter("alpha1", "Shape α₁", example=0.3),
        Parameter("beta1", "Scale β₁", dimension="time"),
        Parameter("alpha2", "Shape α₂", example=0.2),
        Parameter("beta2", "Scale β₂", dimension="time", example=3.0),
        Parameter("p", "Early share p", "logit", example=0.4),
    )
    part = BS
    spread_power = 1
    standard_part = (0.0, 1.0)

    def __init__(self, alpha1: float, beta1: float, alpha2: float, beta2: float, p: float) -> None:
        super().__init__(alpha1, beta1, alpha2, beta2, p)
