"""Starts BBS Workbench."""

import sys

from bbs_gui.cli import main

if __name__ == "__main__":
    sys.exit(main())
