"""What column headers mean."""

import re
from functools import lru_cache

from . import languages
from .status_words import meaning_of_word


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_UNITS = {
    "hours": "h hr hrs hour hours",
    "minutes": "min mins minute minutes",
    "seconds": "s sec secs second seconds",
    "days": "d day days",
    "weeks": "wk wks week weeks",
    "months": "mo month months",
    "years": "y yr yrs year years",
    "cycles": "cycle cycles cyc",
    "kilocycles": "kilocycles kcycles",
    "megacycles": "megacycles mcycles",
    "km": "km kilometers kilometres",
    "miles": "mi mile miles",
    "revolutions": "rev revs revolutions",
}
UNIT_NAMES = {word: name for name, words in _UNITS.items() for word in words.split()}
_PLAIN_UNITS = frozenset(word for word in UNIT_NAMES if len(word) > 3 or word in ("hrs", "km"))
_PLAIN_UNITS -= {"year", "month", "week"}
_TIME = _PLAIN_UNITS | _words(
    "time times life lives lifetime lifetimes lifespan age duration ttf tbf mileage distance odometer runtime uptime "
    "khours nf futime endurance actuations operations landings reversals"
)
_FILLER = _words("of the at in is has or and for by bound limit point interval state value number no #")
_IDENTITY = _words("serial id sn index idx row tag ref unnamed vin uid key ticket wo")
_GROUPS = _words("lot batch group supplier vendor machine operator site plant mode")
_CONDITIONS = _GROUPS - {"mode"} | _words(
    "stress load temp temperature voltage volts pressure humidity strain amplitude force torque speed rpm hz mpa "
    "comment comments note notes remark remarks description model material oven chamber volt rh psi celsius kelvin "
    "line location name specimen sample item part unit test run cost price sex gender rig station manufacturer maker "
    "position side subset shift cavity tool mould mold level design version variant method process field kv brand "
    "current power stroke work thickness diameter length width size mass hardness factory region customer treatment "
    "firmware software revision product component family category class grade country city dealer technician "
    "inspector engineer owner coating lubricant alloy environment application configuration colour color priority "
    "severity amount usd eur vibration area department source series climate block channel"
)
# Things that are repaired and go on running, so that one of them can stand in many rows.
_SYSTEMS = _words(
    "machine asset equipment system vehicle truck car bus engine motor pump compressor turbine aircraft tail train "
    "locomotive generator conveyor loader grader robot unit device serial sn vin tag id item"
)
_LOWER = _words("lower start from begin beginning left lo low l xl min lb after")
_UPPER = _words("upper end to stop right hi high r u xr max ub before")
_FAILED = _words(
    "failed failure failures fail fails event events dead died death deaths broken broke observed cracked fractured "
    "defective defects"
)
_RETURNED = _words("return returns returned claim claims claimed warranty rma complaint complaints")
_SUSPENDED = _words(
    "censored suspended suspension suspensions susp survived survivor survivors surviving running runout runouts alive "
    "withdrawn withdrawals unfailed passed passes intact unbroken"
)
# These mean "not failed" only when nothing else is said: "Good" and "Removed", but not "Last good" or "Removed for".
_SOUND = _words("ok good pass working removed removals operating still units service use")
_STATUS = _words("status outcome result")
_VAGUE_STATUS = _words("state type kind flag indicator code condition")
_MODE = _words("mode cause fault defect mechanism symptom issue problem")
_REASON = _words("reason why action disposition activity")
# Words that go with a life. Any other word beside "age" or "time" may turn it into something else, as in "oven time".
_OF_LIFE = _FAILED | _words(
    "to until operating operation run running service test survival total fatigue breakdown rupture between flight "
    "use field on"
)
_DOWNTIME = _words(
    "downtime down outage ttr mttr labor labour delay response resolution resolve lead stoppage turnaround lost man"
)
_REPAIR = _words("repair repairs fix restore maintenance work")
_SHIPPED = _words("shipped ship shipment shipments sold sales delivered produced production built volume")
_COUNT = _words("count counts quantity qty frequency frequencies freq multiplicity pcs many")
_NUMBER = _words("number no num n # nr")
_THINGS = _words("units items parts pieces samples specimens devices components")
_TESTED = _words("tested inspected exposed examined population trials")
_BRACKETS = re.compile(r"[\[(]([^\])]*)[\])]")


@lru_cache(maxsize=4096)
def tokens(header: str) -> tuple[str, ...]:
    """The header's words, in English and in lower case, without what stands in brackets."""
    bare = _BRACKETS.sub(" ", header[:200]) if _BRACKETS.sub("", header[:200]).strip() else header[:200]
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", re.sub(r" #\d+$", "", bare)).casefold()
    spaced = re.sub(r"(?<=[a-z]{3})(entry)|(entry)(?=[a-z]{3})", " entry ", re.sub(r"run[\s_-]out", "runout", spaced))
    spaced = re.sub(r"\bs/n\b", "sn", re.sub(r"\b(not|non|no)[\s_-]?(failed|failures?|broken)", "unfailed", spaced))
    words = [english for word in re.findall(r"[^\W\d_]+|#", spaced) for english in languages.in_english(word)]
    # In other languages, "time until failure" has the word of an upper end.
    is_until = {"upper", "failed"} <= set(words) and "upper" not in spaced
    return tuple(word for word in words if not (is_until and word == "upper"))


def has_word(header: str, words: str) -> bool:
    return not _words(words).isdisjoint(tokens(header))


@lru_cache(maxsize=4096)
def topic(header: str) -> str:
    """What a header suggests that its column holds; "" where it says nothing, and "other" for a known bystander."""
    all_words = frozenset(tokens(header))
    words = all_words - _TIME - _FILLER - UNIT_NAMES.keys()
    timed = bool(all_words & _TIME)
    if not all_words or re.fullmatch(r"Column \d+", header):
        return ""
    if words & _IDENTITY or all_words <= {"#", "no", "nr"}:
        return "other"
    if "per" in words and timed and not set(tokens(header)[: tokens(header).index("per")]) & _TIME:
        return "other"  # a rate, such as work per cycle
    if not timed and ("%" in header or words & {"percent", "percentage", "pct", "fraction", "rate", "probability"}):
        return "other"
    if len(all_words) == 2 and tokens(header)[0] in ("failure", "event") and tokens(header)[1] in _NUMBER:
        return "other"  # they are numbered, and not counted
    if _is_downtime(header, timed):
        return "downtime"
    if words & {"risk", "remaining", "atrisk"} and not timed:
        return "survivors"
    if words & {"entry", "entered", "truncation", "truncated", "tl"}:
        return "entry"
    if not timed and "hz" not in header.casefold() and (counting := _what_is_counted(header)):
        return counting
    if end := _end_named(all_words, words):
        return end
    if (words & _SUSPENDED and not words & _FAILED) or _is_sound(all_words, words):
        # "Running hours" and "survival time" are lives, but "hours, still running" are not.
        is_life = timed and words <= {"running", "total"}
        return "time" if is_life else "suspension_times" if timed else "suspended"
    if timed:
        return "time"
    return _status_named(all_words, words) or _bystander_or_symbol(header, all_words, words)


def _is_downtime(header: str, timed: bool) -> bool:
    words = set(tokens(header))
    is_repair_time = timed and words & _REPAIR and not words & {"at", "between", "since", "before", "until", "age"}
    return bool(words & {"downtime", "ttr", "mttr"} or (timed and words & _DOWNTIME) or is_repair_time)


def _what_is_counted(header: str) -> str:
    """The topic of a header that announces a number of things, or nothing."""
    order, words = tokens(header), set(tokens(header))
    leads = len(order) > 1 and order[0] in _NUMBER
    is_size = "size" in words and words & {"sample", "group"}
    on_test = words & _TESTED or {"on", "test"} <= words or {"in", "test"} <= words or {"sample", "size"} <= words
    if on_test and not words & (_FAILED | {"last", "by", "at", "date", "previous"}):
        return "tested"
    if not (words & (_COUNT | _THINGS) or leads or is_size):
        return ""
    if bool(words & _FAILED) != bool(words & _SUSPENDED):
        return "failed" if words & _FAILED else "suspended"
    rest = words - _COUNT - _THINGS - _NUMBER - _FILLER - {"group", "size", "row", "how", "per", "total", "with"}
    if not rest - {"unit", "item", "part", "sample", "observations", "obs", "cases"}:
        return "number" if words == {"units"} else "count"
    if rest <= _SOUND:
        return "suspended"
    return "other" if rest & (_CONDITIONS - _GROUPS) else "number"


def _end_named(all_words: frozenset[str], words: frozenset[str]) -> str:
    if words & {"last", "previous", "prior"} and words & _words(
        "inspected inspection good ok seen working check checked known pass passed intact alive readout"
    ):
        return "lower"
    if words and words <= {"ok", "good", "intact"} and "at" in all_words:
        return "lower"
    if words & {"found", "detected", "discovered"} or (words & {"first", "next"} and words & {"bad", "seen", "check"}):
        return "upper"
    bound = words - {"inspection", "inspected", "failure", "failed", "censoring", "t", "readout"}
    if bound and (bound <= _LOWER or (bound <= _UPPER and not (bound <= {"to", "before"} and words & _FAILED))):
        return "lower" if bound <= _LOWER else "upper"
    return "lower" if all_words in ({"min"}, {"t", "min"}) else ""


def _is_sound(all_words: frozenset[str], words: frozenset[str]) -> bool:
    is_cue = "still" in words or (not all_words & _TIME and words - {"units", "operating", "service", "use"})
    return bool(words and words <= _SOUND and is_cue) or (words == {"censoring"} and bool(all_words & _TIME))


def _status_named(all_words: frozenset[str], words: frozenset[str]) -> str:
    if words & (_MODE | _REASON) or (words & _FAILED and words & {"type", "code", "description", "location"}):
        return "mode"
    if any(word.startswith("cens") for word in words) or (words & _FAILED and words & (_SUSPENDED | {"pass"})):
        return "status"
    if words & {"not", "non", "uncensored"} or all_words - {"or"} in ({"c"}, {"f", "s"}, {"p", "f"}, {"delta"}):
        return "status"
    if words & (_FAILED | {"status"}):
        return "failed"
    if words & _STATUS or (all_words & _VAGUE_STATUS and not words & (_CONDITIONS - {"unit", "item", "part"})):
        return "status"
    return ""


def _bystander_or_symbol(header: str, all_words: frozenset[str], words: frozenset[str]) -> str:
    if words & (_CONDITIONS | _SYSTEMS) or re.search(
        r"[°℃℉$€£]|[\[(](c|k|k?v|mpa|bar|k?n|kg|mm|%)[\])]", header.lower()
    ):
        return "other"
    if all_words <= {"n", "number", "num", "weight", "weights"}:
        return "number"
    is_symbol = all_words <= {"t", "x", "h"} and not re.search(r"\d", header)
    return "time" if is_symbol or bracketed_unit(header) in _UNITS else ""


def is_plainly_life(header: str) -> bool:
    """Whether the header names a life and nothing else. A bare "age" may be that of anything."""
    words = set(tokens(header)) - _FILLER
    return bool(words & _TIME) and words != {"age"} and words <= _TIME | _OF_LIFE | UNIT_NAMES.keys()


def is_period(header: str) -> bool:
    """Whether it is a bare "Week", "Month" or the like."""
    words = set(tokens(header)) - _FILLER - {"service"}
    return bool(words) and words <= {"day", "week", "month", "year", "period", "inspection", "readout", "mis"}


def interval_end(header: str) -> tuple[str, frozenset[str]]:
    """ "lower", "upper" or "", and the header's other words, which the two ends of an interval share."""
    words = frozenset(tokens(header))
    for end, cues in (("lower", {"lower", "from", "start", "min"}), ("upper", {"upper", "to", "end", "max"})):
        if words & cues:
            return end, words - cues
    return "", words


def names_identifier(header: str) -> bool:
    words = set(tokens(header))
    is_numbered = words & {"no", "number", "nr", "#"} and topic(header) == "other"
    return (
        bool(words & (_IDENTITY | {"rank", "order"}) or (is_numbered and words & (_SYSTEMS | _FAILED)))
        and not words & _GROUPS
    )


def names_system(header: str) -> bool:
    """Whether it could head the names of single machines, and not of kinds of them."""
    words = set(tokens(header))
    return bool(words & _SYSTEMS) and not words & ((_CONDITIONS | _VAGUE_STATUS | _MODE) - _SYSTEMS - {"name"})


def names_failures(header: str) -> bool:
    return not _FAILED.isdisjoint(tokens(header))


def names_returns(text: str) -> bool:
    return not _RETURNED.isdisjoint(tokens(text))


def names_running_total(text: str) -> bool:
    words = " ".join(tokens(text.replace("(", " ").replace("[", " ")))
    return bool(re.search(r"\b(cum|cumulat\w+|accumulated|running totals?|to date|so far)\b", words))


def names_shipments(label: str) -> bool:
    """Whether a label such as "Qty shipped" or "Units" could head the number of units in each shipment."""
    words = set(tokens(label))
    dated = words & {"date", "month", "week", "period", "quarter", "year"} or words & (_RETURNED | _FAILED)
    return bool(words & (_SHIPPED | {"quantity", "qty", "units", "count", "population", "installed"})) and not dated


def coded_meaning(header: str) -> str | None:
    """What 1, yes and TRUE mean under this header, if it says."""
    legend = re.search(r"\b([01])\s*[=:]\s*([a-z-]+)", header.casefold())
    if legend and (meaning := meaning_of_word(legend[2])) in ("failed", "suspended"):
        return meaning if legend[1] == "1" else {"failed": "suspended", "suspended": "failed"}[meaning]
    if legend or has_word(header, "not non no left interval unfailed removed"):
        return None
    return topic(header) if topic(header) in ("failed", "suspended") else None


# The first that matches holds: the date of a failure in service is no date in service.
_DATE_TOPICS = (
    ("observed", "observation observed cutoff today asof extract"),
    ("failed", "failed failure fail broke breakdown fault returned return returns claim claimed"),
    ("observed", "report"),
    ("removed", "removed removal replaced replacement retired out suspended suspension censored"),
    ("ended", "end ended stop stopped to until upper"),
    ("installed", "service inservice install installed installation commissioned commissioning fitted deployed"),
    ("sold", "sold sale sales purchase purchased delivered delivery registration shipped ship"),
    ("started", "start started from begin lower"),
    ("built", "built build made manufacture manufactured manufacturing mfg production produced"),
)


def date_topic(header: str) -> str:
    """Which event in a unit's life a column of dates seems to record."""
    named_event = next((event for event, cues in _DATE_TOPICS if has_word(header, cues)), "")
    return named_event or ("observed" if {"as", "of"} <= set(tokens(header)) else "")


def bracketed_unit(header: str) -> str:
    inside = [text.strip() for text in _BRACKETS.findall(header[:200])]
    unit = inside[-1] if inside else ""
    return UNIT_NAMES.get(
        " ".join(languages.in_english(unit.casefold())),
        unit if re.search(r"[^\W\d_]", unit) and len(unit) < 25 and "=" not in unit else "",
    )


def unit_of(header: str) -> str:
    if unit := bracketed_unit(header):
        return unit
    words = tokens(header)
    named = [
        UNIT_NAMES[word]
        for word in words
        if word in _PLAIN_UNITS or (word in UNIT_NAMES and len(words) > 1 and word == words[-1])
    ]
    multiple = next(
        (f"{word.rstrip('s')} " for word in words if word.rstrip("s") in ("hundred", "thousand", "million")), ""
    )
    return multiple + named[0] if named else ""


def unit_named(word: str) -> str:
    """The unit that a word such as "hrs" or "Stunden" names, or nothing."""
    return UNIT_NAMES.get(" ".join(languages.in_english(word.casefold().rstrip("."))), "")


def is_unit(text: str) -> bool:
    return text.casefold() in UNIT_NAMES or bool(_BRACKETS.fullmatch(text)) or text.casefold() in ("unit", "units")
