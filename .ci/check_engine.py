"""Fails if any part of bbs_engine imports Qt or the window, even inside a function."""

import ast
import sys
from pathlib import Path

FORBIDDEN = ("PySide", "shiboken", "PyQt", "pyqtgraph", "bbs_gui")

offences = []
for path in (Path(__file__).parents[1] / "bbs_engine").rglob("*.py"):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            names = [node.module or ""] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
            offences += [f"{path}:{node.lineno} imports {name}" for name in names if name.startswith(FORBIDDEN)]
sys.exit("\n".join(offences) or 0)
