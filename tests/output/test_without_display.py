import os
import subprocess
import sys
from pathlib import Path

import pytest

from ..samples import example_path

KEVLAR, ROOT = example_path("kevlar"), Path(__file__).parents[2]


def python(*arguments):
    kept = {
        name: value
        for name, value in os.environ.items()
        if name not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    return subprocess.run(
        [sys.executable, *arguments], cwd=ROOT, env=kept, capture_output=True, encoding="utf-8", timeout=100
    )


@pytest.mark.skipif(not sys.platform.startswith("linux"), reason="only Linux can lack a display")
def test_without_a_display_the_window_gives_advice_and_reports_still_work(tmp_path):
    ran = python("main.py")
    assert (ran.returncode, "no display" in ran.stderr, "bbs fit" in ran.stderr) == (2, True, True)
    assert (
        python("main.py", "fit", str(KEVLAR), "--models", "weibull", "--report", str(tmp_path / "r.pdf")).returncode
        == 0
    )
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")


def test_redirected_output_is_utf8_whatever_the_code_page():
    command = [sys.executable, "main.py", "describe", "bbs:0.5,2,-1", "--help"]
    ran = subprocess.run(command, cwd=ROOT, env={**os.environ, "PYTHONIOENCODING": "ascii"}, capture_output=True)
    assert "…" in ran.stdout.decode("utf-8")


def test_a_closed_pipe_ends_the_command_quietly():
    command = [sys.executable, "main.py", "describe", "bbs:0.5,2,-1"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


def test_a_command_loads_no_qt():
    script = "import sys, bbs_gui.cli as c; c.main(['plan', '--reliability', '0.9']); print('PySide6' in sys.modules)"
    assert python("-c", script).stdout.endswith("False\n")
