"""What the words in a status column mean."""

import re
from functools import lru_cache

from . import languages

MEANINGS = {
    "failed": "Failed",
    "suspended": "Suspended",
    "left": "Left censored",
    "interval": "Interval",
    "left_out": "Left out",
}
# Among a status column's meanings, this key stands for every value that is not listed.
ANY_OTHER = "(any other)"
TRUTHS = {"1": True, "yes": True, "y": True, "true": True, "0": False, "no": False, "n": False, "false": False}
TRUTHS |= languages.TRUTHS

_WORDS = {
    "failed": (
        "f fail fails failed failure failures exact event dead died death broken broke fracture fractured uncensored "
        "ng nok notok bad defective faulty ruptured burst breakdown corrective unplanned unscheduled notworking "
        "repair repaired"
    ),
    "suspended": (
        "s c susp suspend suspended suspension suspensions censored censor cens right rightcensored rc survive "
        "survived survivor survivors survival surviving running runout alive inservice inuse inoperation working "
        "operating operational unfailed pass passed passes ok okay good intact unbroken functional functioning "
        "healthy active ongoing withdrawn end retired"
    ),
    "left": "l left leftcensored lc",
    "interval": "i interval intervalcensored ic",
}
_MEANING_OF_WORD = {
    word: meaning
    for language in (languages.STATUS_WORDS, _WORDS)
    for meaning, words in language.items()
    for word in words.split()
}
_SOUND = re.compile(
    r"still (running|working|alive|good|ok|operating|going|in \w+|on test|installed|fitted)"
    r"|(no|not|non|did ?n[o']t|never|without) ?(yet )?(fail\w*|fault|broken?|break|damage|defect|fracture)( found)?"
)
# The reasons for taking out a part that has not failed.
_PLANNED = re.compile(
    r"(?<!non )(?<!not )\b(prevent(at)?iv\w*|preventif|praventiv\w*|vorbeugend\w*|planned|scheduled|geplant\w*"
    r"|planmassig\w*|planifie\w*|programad[oa]|routine|precaution\w*|proactive|opportunistic|overhaul\w*|upgrade\w*"
    r"|retrofit\w*|decommission\w*|pm|nff|no (fault|trouble|failure|defect) found|time (expired|limit)|life limit"
    r"|end of (the )?(test|study|trial|observation|lease)|test (end\w*|stop\w*|complete\w*|terminated|finished)"
    r"|(pruf|test|versuchs)ende|fin (d ?essai|del? ensayo|de prueba)|fim do (teste|ensaio)"
    r"|(removed|taken|withdrawn) (from|off) (the )?test|suspended|censored|run ?out|still running)\b"
)
# With one of these beside it, as in "failed before overhaul", a planned word settles nothing.
_FAULT = re.compile(r"\b(fail(ed|ure)?|broken?|unplanned|unscheduled|after|before|since|due)\b")


@lru_cache(maxsize=4096)
def meaning_of_word(key: str) -> str | None:
    """A key of MEANINGS for a lower-case word or short phrase that has a certain one."""
    if len(key) > 60:
        return None
    phrase = " ".join(re.sub(r"[_./()-]", " ", languages.without_accents(key)).split())
    if meaning := _MEANING_OF_WORD.get(phrase.replace(" ", "")):
        return meaning
    squeezed = re.sub(r"^(still|no|not|didnot)(?=[a-z]{4})", r"\1 ", phrase).replace("didnot", "did not")
    if _SOUND.fullmatch(phrase) or _SOUND.fullmatch(squeezed) or (is_planned(key) and len(phrase.split()) <= 4):
        return "suspended"
    return "failed" if re.fullmatch(r"(corrective|unplanned|unscheduled) \w+|failed \w+( \w+)?", phrase) else None


def is_planned(text: str) -> bool:
    """Whether it says that a unit was taken out without having failed."""
    phrase = re.sub(r"[_.'/-]", " ", languages.without_accents(text.casefold()))
    match = _PLANNED.search(phrase)
    is_clock = bool(re.search(r"\d ?pm\b", phrase))
    return match is not None and not is_clock and not _FAULT.search(phrase.replace(match[0], ""))
