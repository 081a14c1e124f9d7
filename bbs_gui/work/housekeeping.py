"""Keeping the interpreter out of the window's way while workers run."""

import gc
import sys
import time

from PySide6.QtCore import QObject, QTimer

# A worker hands the interpreter to the window this often. The default, 5 ms, stalls a redraw for seconds.
# Windows counts this wait in whole milliseconds, and would spin on anything less.
_SWITCH_SECONDS = 0.001 if sys.platform == "win32" else 0.0001
PULSE_MS = 4
_LATE_SECONDS, _LONGEST_WAIT = 0.008, 0.2

_last_pulse = 0.0


def pulse() -> None:
    """Called by a timer on the window's thread for as long as a worker runs."""
    global _last_pulse
    _last_pulse = time.perf_counter()


def await_pulse() -> None:
    """Makes the pulse late, so that workers wait until the window has finished what it is doing now."""
    global _last_pulse
    _last_pulse = time.perf_counter() - _LATE_SECONDS


def give_way() -> None:
    """Workers wait here while the pulse is late. Otherwise the window's every call into Qt queues behind them."""
    while _LATE_SECONDS < time.perf_counter() - _last_pulse < _LONGEST_WAIT:
        time.sleep(0.003)


class Housekeeper(QObject):
    """Collects garbage on the window's thread only: a Qt object that is freed on a worker crashes the program."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._before = (gc.isenabled(), sys.getswitchinterval())
        gc.disable()
        sys.setswitchinterval(_SWITCH_SECONDS)
        self._timer = QTimer(self, interval=250)
        self._timer.timeout.connect(self._collect)
        self._timer.start()

    def _collect(self) -> None:
        young, middle, old = gc.get_count()
        if young > 700:
            gc.collect(2 if old > 3 else 1 if middle > 5 else 0)

    def close(self) -> None:
        self._timer.stop()
        sys.setswitchinterval(self._before[1])
        if self._before[0]:
            gc.enable()
