"""Starting the window, with a log and a last line of defence against unexpected errors."""

import faulthandler
import gc
import logging
import signal
import sys
import time
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING

from bbs_engine import InputError, __version__

from ..locations import APP_NAME, log_file, shipped
from ..output.qt_start import check_display

if TYPE_CHECKING:
    from .window import MainWindow

_log = logging.getLogger(__name__)
# An error in painting comes back with every repaint; one dialog is enough.
_QUIET_SECONDS = 10


def start_log() -> None:
    with suppress(OSError):
        log_file().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_file(), maxBytes=1_000_000, backupCount=1, encoding="utf-8")
        handler.setFormatter(logging.Formatter(f"%(asctime)s {__version__} %(levelname)s %(name)s: %(message)s"))
        logging.getLogger().addHandler(handler)


def catch_errors(window: "MainWindow") -> None:
    last_shown = -float("inf")

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        nonlocal last_shown
        _log.error("Unexpected error", exc_info=(kind, error, trace))
        if time.monotonic() - last_shown > _QUIET_SECONDS:
            last_shown = time.monotonic()
            window.show_error(error)

    sys.excepthook = report


def run_window(path: str | None) -> int:
    if path is not None and not Path(path).is_file():
        raise InputError(f'There is no file "{path}". See bbs --help for the commands.')
    check_display()
    start_log()
    from PySide6.QtCore import QTimer, qInstallMessageHandler
    from PySide6.QtGui import QIcon
    from PySide6.QtWidgets import QApplication

    application = QApplication(sys.argv[:1])
    qInstallMessageHandler(lambda kind, context, message: _log.warning("Qt: %s", message))
    application.setApplicationName(APP_NAME)
    application.setWindowIcon(QIcon(str(shipped("resources") / "icon.png")))
    from ..widgets.chart_board import load_chart_view
    from ..widgets.dialogs import preferences
    from ..widgets.theme import apply_theme
    from .window import MainWindow

    apply_theme(str(preferences().value("theme", "system")))
    window = MainWindow()
    catch_errors(window)
    with suppress(OSError):
        faulthandler.enable(log_file().with_name("crash.log").open("a"))
    signal.signal(signal.SIGINT, lambda *_: window.close())
    window.show()

    def begin() -> None:
        load_chart_view()
        gc.freeze()  # what start-up made never needs scanning again
        window.files.offer_recovery()
        if path is not None:
            window.imports.open_path(Path(path))

    QTimer.singleShot(50, begin)
    return application.exec()
