"""What every forecast says, whether or not any unit has failed."""

from bbs_engine.decisions.forecast import Prediction
from bbs_engine.tools.forecast import Forecast
from bbs_engine.wording import counted, with_unit


def units_words(result: Forecast, prediction: Prediction) -> str:
    """The units that a prediction is about."""
    period = result.asked.period or 1.0
    coming = [size for place, size in enumerate(result.shipments_to_come) if place * period < prediction.horizon]
    new = f", of which {round(sum(coming)):,} are to come in {counted(len(coming), 'shipment')}" if coming else ""
    paid = f", paid for up to an age of {with_unit(result.warranty, result.unit)}" if result.warranty else ""
    return f"{counted(prediction.at_risk, 'unit')}{new}{paid}"


def beyond_words(result: Forecast) -> str:
    if not result.is_beyond_data:
        return ""
    oldest = with_unit(result.analysis.oldest_age, result.unit)
    return f"Some units will pass the oldest age seen, {oldest}. No interval covers a new way to fail."
