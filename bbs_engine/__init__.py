"""Life-data analysis with the bimodal Birnbaum-Saunders distribution. Only the names listed here are public."""

from .analysis import Analysis, analyze
from .data.life_data import LifeData
from .datasets.data import Data
from .datasets.reading import read
from .decisions.burn_in_advice import advise_burn_in
from .decisions.demonstration import plan_mtbf_test, plan_test
from .decisions.interference import stress_against_strength
from .decisions.replacement_advice import advise_replacement
from .distributions import (
    BBS,
    BBSO,
    BS,
    MXBS,
    Distribution,
    Exponential,
    Gamma,
    Loglogistic,
    Lognormal,
    Normal,
    Weibull,
    Weibull3,
    WeibullLimited,
    WeibullMixture,
)
from .errors import InputError
from .fitting.fitter import fit
from .fitting.result import Fit
from .importing.profile_table import read_profiles
from .inference.confidence import Confidence
from .inference.quantities import Estimate, Quantity
from .inference.requirement import Requirement
from .inference.shape import describe
from .planning.plans import plan_stresses
from .planning.values import PlanningValues
from .regression.relations import Stress
from .settings import Settings
from .simulation.drawing import Censoring
from .simulation.runner import simulate
from .simulation.study import Study
from .tools.degradation import analyze_degradation
from .tools.forecast import forecast
from .tools.groups import compare_groups
from .tools.modes import analyze_modes
from .tools.parts import screen_parts
from .tools.repairs import analyze_repairs, compare_repairs
from .tools.stresses import analyze_stresses

__version__ = "1.1.0"

__all__ = [
    "BBS",
    "BBSO",
    "BS",
    "MXBS",
    "Analysis",
    "Censoring",
    "Confidence",
    "Data",
    "Distribution",
    "Estimate",
    "Exponential",
    "Fit",
    "Gamma",
    "InputError",
    "LifeData",
    "Loglogistic",
    "Lognormal",
    "Normal",
    "PlanningValues",
    "Quantity",
    "Requirement",
    "Settings",
    "Stress",
    "Study",
    "Weibull",
    "Weibull3",
    "WeibullLimited",
    "WeibullMixture",
    "advise_burn_in",
    "advise_replacement",
    "analyze",
    "analyze_degradation",
    "analyze_modes",
    "analyze_repairs",
    "analyze_stresses",
    "compare_groups",
    "compare_repairs",
    "describe",
    "fit",
    "forecast",
    "plan_mtbf_test",
    "plan_stresses",
    "plan_test",
    "read",
    "read_profiles",
    "screen_parts",
    "simulate",
    "stress_against_strength",
]
