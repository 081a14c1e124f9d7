"""What column headers and status words mean."""

import re
from functools import lru_cache

from . import languages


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
    "km": "km kilometers kilometres",
    "miles": "mi mile miles",
    "revolutions": "rev revs revolutions",
}
UNIT_NAMES = {word: name for name, words in _UNITS.items() for word in words.split()}
_PLAIN_UNITS = frozenset(word for word in UNIT_NAMES if len(word) > 3 or word in ("hrs", "km")) - {
    "year",
    "month",
    "week",
}
_TIME = _PLAIN_UNITS | _words(
    "time times life lives lifetime lifetimes lifespan age duration ttf tbf mileage distance odometer "
    "runtime nf futime endurance"
)
_FILLER = _words("of the at in is has or and for by bound limit point interval state value number no #")
_IDENTITY = _words("serial id sn index idx row tag ref unnamed")
_CONDITIONS = _words(
    "stress load temp temperature voltage volts pressure humidity strain amplitude force torque speed rpm hz mpa "
    "comment comments note notes remark remarks description lot batch plant site group supplier vendor model material "
    "operator machine line location name specimen sample item part unit test run cost price sex rig station "
    "position side subset shift cavity tool mould mold level design version variant method process field kv "
    "current power stroke work thickness diameter length width size mass hardness factory region customer treatment"
)
_LOWER = _words("lower start from begin left lo low l xl min lb")
_UPPER = _words("upper end to stop right hi high r u xr max ub")
_FAILED = _words("failed failure failures fail fails event events dead died death deaths broken observed")
_SUSPENDED = _words(
    "censored suspended suspension suspensions susp survived survivors running runout runouts alive "
    "withdrawn withdrawals"
)
_VAGUE_STATUS = _words("state type kind flag indicator code outcome result condition mode cause")
# Words that go with a life. Any other word beside "age" or "time" may turn it into something else, as in "oven time".
_OF_LIFE = _FAILED | _words(
    "to until operating operation run running service test survival total fatigue breakdown rupture"
)
SHIPPED = _words("shipped ship shipment shipments sold sales delivered produced production volume")
_COUNT = _words("count counts quantity qty frequency frequencies freq multiplicity")
_BRACKETS = re.compile(r"[\[(]([^\])]*)[\])]")

MEANINGS = {
    "failed": "Failed",
    "suspended": "Suspended",
    "left": "Left censored",
    "interval": "Interval",
    "left_out": "Left out",
}
_STATUS_WORDS = {
    "failed": "f fail fails failed failure failures exact event dead died death broken fracture fractured uncensored",
    "suspended": (
        "s c susp suspend suspended suspension suspensions censored cens right rightcensored rc survived "
        "survivor surviving running stillrunning runout alive inservice working operating unfailed notfailed "
        "nofailure didnotfail"
    ),
    "left": "l left leftcensored lc",
    "interval": "i interval intervalcensored ic",
}
_MEANING_OF_WORD = {
    word: meaning
    for language in (languages.STATUS_WORDS, _STATUS_WORDS)
    for meaning, words in language.items()
    for word in words.split()
}
# Among a status column's meanings, this key stands for every value that is not listed.
ANY_OTHER = "(any other)"
TRUTHS = {"1": True, "yes": True, "y": True, "true": True, "0": False, "no": False, "n": False, "false": False}
TRUTHS |= languages.TRUTHS


def meaning_of_word(key: str) -> str | None:
    return _MEANING_OF_WORD.get(re.sub(r"[\s_.-]", "", languages.without_accents(key)))


def tokens(header: str) -> list[str]:
    bare = _BRACKETS.sub(" ", header[:200]) if _BRACKETS.sub("", header[:200]).strip() else header[:200]
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", bare).casefold()
    spaced = re.sub(r"(?<=[a-z]{3})(entry)|(entry)(?=[a-z]{3})", " entry ", re.sub(r"run[\s_-]out", "runout", spaced))
    words = [english for word in re.findall(r"[^\W\d_]+|#", spaced) for english in languages.in_english(word)]
    # In other languages, "time until failure" has the word of an upper end.
    return (
        [word for word in words if word != "upper"]
        if {"upper", "failed"} <= set(words) and "upper" not in spaced
        else words
    )


@lru_cache(maxsize=4096)
def topic(header: str) -> str:
    """What a header suggests that its column holds; "" where it says nothing."""
    all_words = set(tokens(header))
    words = all_words - _TIME - _FILLER - UNIT_NAMES.keys()
    timed = bool(all_words & _TIME)
    if not all_words or re.fullmatch(r"Column \d+", header):
        return ""
    if words & _IDENTITY or all_words <= {"#", "no", "nr"} or header.casefold() == "s/n":
        return "other"
    if "per" in words and not set(tokens(header)[: tokens(header).index("per")]) & _TIME:
        return "other"  # a rate, such as work per cycle
    if words & {"risk", "remaining", "atrisk"} and not timed:
        return "survivors"
    if words & {"entry", "entered", "truncation", "truncated", "tl"}:
        return "entry"
    if (
        words & _COUNT
        and not timed
        and "hz" not in header.casefold()
        and not words & (_CONDITIONS - {"unit", "item", "part", "sample"})
    ):
        return "count"
    if all_words & {"number", "no", "num", "#", "n"} and (
        ("state" in all_words and not timed) or words & {"units", "items", "parts"}
    ):
        return "count"
    if words & {"last", "previous"} and words & {"inspected", "inspection", "good", "ok", "seen", "working"}:
        return "lower"
    bound = words - {"inspection", "inspected", "failure", "censoring", "t"}
    if bound and (bound <= _LOWER or (bound <= _UPPER and not (bound == {"to"} and "failure" in words))):
        return "lower" if bound <= _LOWER else "upper"
    if all_words in ({"min"}, {"t", "min"}):
        return "lower"
    if words & _SUSPENDED and not words & _FAILED:
        return "suspension_times" if timed else "suspended"
    if timed:
        return "time"
    if (
        any(word.startswith("cens") for word in words)
        or words & _VAGUE_STATUS
        or "state" in all_words
        or (words & _FAILED and words & _SUSPENDED)
    ):
        return "status"
    if words & {"not", "non", "uncensored", "unfailed"} or all_words in (
        {"c"},
        {"f", "s"},
        {"f", "or", "s"},
        {"delta"},
    ):
        return "status"
    if words & (_FAILED | {"status"}):
        return "failed"
    if words & _CONDITIONS:
        return "other"
    if all_words <= {"n", "number", "num", "units", "weight", "weights"}:
        return "number"
    return (
        "time"
        if (all_words <= {"t", "x", "h"} and not re.search(r"\d", header)) or bracketed_unit(header) in _UNITS
        else ""
    )


def is_plainly_life(header: str) -> bool:
    """Whether the header names a life and nothing else. A bare "age" may be that of anything."""
    words = set(tokens(header)) - _FILLER
    return bool(words & _TIME) and words != {"age"} and words <= _TIME | _OF_LIFE | UNIT_NAMES.keys()


def is_period(header: str) -> bool:
    """Whether it is a bare "Week", "Month" or the like."""
    words = set(tokens(header)) - _FILLER
    return bool(words) and words <= {"day", "week", "month", "year", "period", "inspection"}


def interval_end(header: str) -> tuple[str, frozenset[str]]:
    """ "lower", "upper" or "", and the header's other words, which the two ends of an interval share."""
    words = frozenset(tokens(header))
    for end, cues in (("lower", {"lower", "from", "start", "min"}), ("upper", {"upper", "to", "end", "max"})):
        if words & cues:
            return end, words - cues
    return "", words


def names_identifier(header: str) -> bool:
    words = set(tokens(header))
    is_group = words & {"lot", "batch", "group", "supplier", "vendor", "machine", "operator", "site", "plant", "mode"}
    return bool(words & (_IDENTITY | {"rank", "order"})) and not is_group


def names_failures(header: str) -> bool:
    return bool(set(tokens(header)) & _FAILED)


def coded_meaning(header: str) -> str | None:
    """What 1, yes and TRUE mean under this header, if it says."""
    legend = re.search(r"\b([01])\s*[=:]\s*([a-z-]+)", header.casefold())
    if legend and (meaning := meaning_of_word(legend[2])) in ("failed", "suspended"):
        return meaning if legend[1] == "1" else {"failed": "suspended", "suspended": "failed"}[meaning]
    if legend or set(tokens(header)) & {"not", "non", "no", "left", "interval"}:
        return None
    return topic(header) if topic(header) in ("failed", "suspended") else None


def date_topic(header: str) -> str:
    words = set(tokens(header))
    for role, cues in (
        ("observed", "observation observed cutoff today asof report extract"),
        ("ended", "failed failure fail broke returned return claim claimed"),
        ("removed", "removed removal replaced retired out suspended suspension censored"),
        ("ended", "end ended stop stopped to until"),
        (
            "started",
            "start started service inservice install installed installation commissioned commissioning from "
            "begin sold sale sales shipped ship",
        ),
    ):
        if words & _words(cues):
            return role
    return "observed" if {"as", "of"} <= words else ""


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
