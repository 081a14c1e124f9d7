"""Starting Qt, with advice in the place of an abort where Linux lacks a display or a library."""

import ctypes
import os
import sys
from pathlib import Path
from typing import Any

from bbs_engine import InputError

_INSTALL = (
    "On Debian or Ubuntu, install what Qt needs with:\n"
    "  sudo apt install libegl1 libgl1 libglib2.0-0 libfontconfig1 libdbus-1-3 libxkbcommon0 fonts-dejavu-core "
    "libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0 libxcb-xkb1"
)
if not sys.platform.startswith("linux"):
    _INSTALL = "Install the program again. On Windows, Qt needs version 10 or later, and the Visual C++ runtime."
_NO_DISPLAY = "Run it in a desktop session, or analyse without a window: bbs fit FILE --report report.pdf"
_application: Any = None


def _load_qt() -> None:
    try:
        import PySide6.QtWidgets  # noqa: F401
    except ImportError as error:
        raise InputError(f"Qt cannot be loaded: {error}.\n{_INSTALL}") from None


def check_display() -> None:
    on_linux, chosen = sys.platform.startswith("linux"), os.environ.get("QT_QPA_PLATFORM")
    if on_linux and not (chosen or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        raise InputError(f"There is no display to open the window on. {_NO_DISPLAY}")
    _load_qt()
    from PySide6.QtCore import QLibraryInfo, QtMsgType, qInstallMessageHandler

    plugin = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath)) / "platforms" / "libqxcb.so"
    if on_linux and chosen in (None, "", "xcb") and not os.environ.get("WAYLAND_DISPLAY") and plugin.exists():
        try:
            ctypes.CDLL(str(plugin))
        except OSError as error:
            # Qt would blame the cursor library, whichever one is missing.
            raise InputError(f"The window needs a library that is missing: {error}.\n{_INSTALL}") from None

    def explain(kind: QtMsgType, context: Any, message: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY") or chosen
            print(
                f"bbs: The window cannot be opened on the display {display}. {_NO_DISPLAY}", file=sys.stderr, flush=True
            )
            os._exit(2)

    qInstallMessageHandler(explain)


def start_without_display() -> None:
    """Fonts and painting for reports."""
    global _application
    _load_qt()
    from PySide6.QtGui import QFontDatabase, QGuiApplication

    if QGuiApplication.instance() is None:
        # Windows and macOS need no display for their own platform, and have fonts only there.
        _application = QGuiApplication(
            ["bbs", *(["-platform", "offscreen"] if sys.platform.startswith("linux") else [])]
        )
    if not QFontDatabase.families():
        raise InputError(f"A report needs a font, and this machine has none.\n{_INSTALL}")
