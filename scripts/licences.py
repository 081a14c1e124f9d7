"""Gathers the licence texts of everything that the bundle contains."""

import re
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

PACKAGING = Path(__file__).parent / "packaging"
QT_NOTICE = """Qt and PySide6 are used under the GNU Lesser General Public License, version 3
(https://www.gnu.org/licenses/lgpl-3.0.html). They are unmodified, and in the one-folder build they are separate
shared libraries that you may replace. Their source is at https://code.qt.io."""


def _distributions(name: str, found: dict[str, metadata.Distribution]) -> dict[str, metadata.Distribution]:
    distribution = metadata.distribution(name)
    if found.setdefault(distribution.name, distribution) is distribution:
        for requirement in map(Requirement, distribution.requires or ()):
            if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
                _distributions(requirement.name, found)
    return found


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _system_notices(libraries: list[str]) -> dict[str, str]:
    """On Debian and its kin, the notices of the system libraries that were copied in, and the older GNU texts."""
    wanted, notices = {Path(library).name for library in libraries if not library.startswith(sys.prefix)}, {}
    for listing in Path("/var/lib/dpkg/info").glob("*.list"):
        package = listing.stem.split(":")[0]
        notice = Path("/usr/share/doc", package, "copyright")
        if (
            package.startswith(("lib", "zlib"))
            and notice.exists()
            and wanted & {line.rpartition("/")[2] for line in _read(listing).splitlines()}
        ):
            notices[package] = _read(notice)
    return notices | {path.name: _read(path) for path in Path("/usr/share/common-licenses").glob("*GPL-2*")}


def third_party_licences(libraries: list[str]) -> str:
    # Qt's wheels lack these texts. The LGPL is a set of additions to the GPL, so both are needed.
    sections = {"Qt": QT_NOTICE, **{name: _read(PACKAGING / f"{name}.txt") for name in ("LGPL-3.0", "GPL-3.0")}}
    for path in (Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt")):
        if path.exists():
            sections["Python"] = _read(path)
    for name, distribution in sorted(_distributions("bbs-workbench", {}).items()):
        files = [
            file
            for file in distribution.files or ()
            if ".dist-info" in str(file) and re.search("LICEN[CS]E|COPYING|NOTICE", str(file), re.IGNORECASE)
        ]
        declared = distribution.metadata.get("License-Expression") or distribution.metadata.get("License") or ""
        sections[f"{name} {distribution.version}"] = (
            "\n\n".join(_read(Path(file.locate())) for file in files) or declared
        )
    sections |= _system_notices(libraries)
    return "\n\n".join(f"{'=' * 78}\n{title}\n{'=' * 78}\n{text}" for title, text in sections.items())
