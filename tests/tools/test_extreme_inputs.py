"""Whatever number is typed, every tool gives a result or a clear error, with no traceback and no warning from numpy."""

import warnings

import numpy as np
import pytest

from ..samples import example_path

EXTREMES = ("0", "-1", "1e-300", "1e-29", "1e-9", "0.999999999999", "400", "-265", "1e9", "1e29", "1e300")
FANS, OVEN = (str(example_path(name)) for name in ("generator_fans", "simulated_oven_test"))
# Each command, and its numeric options with an ordinary value for each.
COMMANDS = {
    ("fit", FANS): {
        **{"--at {}": 500, "--b-life {}": 10, "--confidence {}": 0.9, "--require B10={}": 900},
        **{"--fix weibull.shape={}": 2, "--censor-at {}": 9000, "--rounded-to {}": 10, "--recorded-until {}": 9000},
    },
    ("ask", FANS, "--question", "mission"): {
        "--period {}": 100,
        "--age {}": 50,
        "--table-step {}": 999,
        "--table-end {}": 5000,
    },
    ("ask", FANS, "--question", "remaining_life"): {"--age {}": 50},
    ("ask", FANS, "--question", "hazard"): {"--at-time {}": 50},
    ("stress", OVEN, "--stress", "Temperature:arrhenius:C"): {
        **{"--use Temperature={}": 40, "--slope Temperature={}": 0.7, "--require B10={}": 900, "--at {}": 500}
    },
    ("degradation", str(example_path("simulated_light_output")), "--stress", "Temperature"): {
        **{"--threshold {}": 70, "--use Temperature={}": 55, "--start {}": 100, "--at {}": 9000},
    },
    ("plan-stress", "--stress", "t:arrhenius:C", "--replicates", "10"): {
        **{"--shape {}": 2, "--use t={}": 50, "--highest t={}": 120, "--test-time {}": 99, "--fails 120={}": 0.9},
        **{"--slope t={}": 0.7, "--units {}": 30, "--precision {}": 2, "--levels 80=9,{}=9": 110},
    },
    ("forecast", FANS): {
        "--within {}": 500,
        "--ship {}": 10,
        "--period {}": 100,
        "--cost {}": 5,
        "--paid-until {}": 9000,
    },
    ("screen", str(example_path("simulated_fleet")), "--by", "Part", "--models", "weibull"): {
        **{"--within {}": 500, "--target B10={}": 900, "--fix weibull.shape={}": 2, "--at {}": 50}
    },
    ("repairs", str(example_path("simulated_repairs")), "--end", "2025-12-31"): {
        **{"--within {}": 500, "--at {}": 900, "--overhaul-cost {}": 9, "--repair-cost {}": 1, "--confidence {}": 0.9}
    },
    ("replace", FANS): {"--planned-cost {}": 1, "--failure-cost {}": 9},
    ("replace",): {"weibull:{},100": 2, "--planned-cost {}": 1, "--failure-cost {}": 9},
    ("burn-in", FANS): {
        **{"--mission {}": 500, "--longest {}": 100, "--target {}": 0.9},
        **{"--time-cost {}": 1, "--scrap-cost {}": 5, "--field-cost {}": 900},
    },
    ("strength",): {"--stress normal:{},10": 50, "--strength weibull:5,{}": 100},
    ("plan",): {"--reliability {}": 0.9, "--mission {}": 10, "--units {}": 5, "--shape {}": 2, "--confidence {}": 0.9},
    ("plan", "--failures", "1"): {"--reliability {}": 0.9, "--mission {}": 10, "--test-time {}": 15, "--shape {}": 2},
    ("plan", "--units", "4"): {"--mtbf {}": 100, "--confidence {}": 0.9, "--failures {}": 1},
    ("describe",): {"bbs:0.5,100,{}": -2},
}
REPORTED = [
    (("stress", OVEN, "--stress", "Temperature:arrhenius:C", "--use", "Temperature=-265")),
    (("plan", "--reliability", "0.9", "--mission", "10", "--units", "5", "--shape", "400")),
    *(
        ("forecast", FANS, option, value)
        for option, value in (("--ship", "1e300"), ("--period", "1e300"), ("--period", "1e-300"))
    ),
]


def arguments(command, changes):
    typed = [form.format(changes.get(form, usual)) for form, usual in COMMANDS[command].items()]
    return [*command, *(text.replace(" ", "=", 1) for text in typed)]


def check(bbs, words, folder):
    quickly = ["--models", "weibull,lognormal"] if FANS in words or OVEN in words else []
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        code, text, errors = bbs(*words, *quickly, "--report", folder / "report.html")
    assert (code == 0 and "nan" not in text.split()) or (code == 2 and len(errors) > 20), words


@pytest.mark.parametrize("words", REPORTED)
def test_inputs_that_once_broke_a_tool(bbs, tmp_path, qapp, words):
    check(bbs, words, tmp_path)


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_extreme_numbers(bbs, tmp_path, qapp, command):
    rng, forms = np.random.default_rng(list(COMMANDS).index(command)), list(COMMANDS[command])
    for form in forms:
        check(bbs, arguments(command, {form: rng.choice(EXTREMES)}), tmp_path)
