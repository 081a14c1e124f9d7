"""What every forecast says, whether or not any unit has failed."""

from bbs_engine.decisions.forecast import Prediction
from bbs_engine.tools.forecast import Forecast
from bbs_engine.wording import counted, with_unit


def within_words(result: Forecast, prediction: Prediction) -> str:
    """Such as "within 12 months, by the end of January 2027"."""
    day = result.calendar.words(prediction.horizon) if result.calendar else ""
    return f"within {with_unit(prediction.horizon, result.unit, 6)}" + f", by {day}" * bool(day)


def start_words(result: Forecast) -> str:
    if (calendar := result.calendar) is None:
        return ""
    condition = " if a unit's first month in service is the one after its shipment" * calendar.is_inferred
    return f"The forecast starts from {calendar.words(0)}, when the data end{condition}."


def in_force(result: Forecast) -> dict[str, object]:
    """A period that was left empty is a month where there is a calendar, and then has no one length."""
    period = result.asked.period or (1.0 if result.asked.ship else None if result.months else result.step)
    return {"within": tuple(result.horizons), "warranty": result.warranty, "period": period}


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
