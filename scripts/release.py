"""Makes the files to hand to an engineer, in dist/release, for the system that this runs on.

Windows gets an installer and a portable zip, Linux an archive with a desktop entry, and macOS a zipped app.
"""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))
from bbs_engine import __version__  # noqa: E402

NAME = "bbs-workbench"
PACKAGING = ROOT / "scripts" / "packaging"


def find_nsis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    if found := shutil.which("makensis") or shutil.which("makensis", path=usual):
        return found
    sys.exit("The installer needs NSIS 3. Install it, so that makensis is on the PATH.")


def for_windows(built: Path, target: Path) -> list[Path]:
    stem = f"{NAME}-{__version__}-windows"
    installer = target / f"{stem}-setup.exe"
    names = {"VERSION": __version__, "SOURCE": built / "*", "ICON": ROOT / "resources/icon.ico", "OUTPUT": installer}
    definitions = [f"-D{name}={value}" for name, value in names.items()]
    subprocess.run([find_nsis(), "-V2", "-WX", *definitions, PACKAGING / "installer.nsi"], check=True)
    return [installer, Path(shutil.make_archive(str(target / f"{stem}-portable"), "zip", built.parent, built.name))]


def for_linux(built: Path, target: Path) -> list[Path]:
    def ownerless(entry: tarfile.TarInfo) -> tarfile.TarInfo:
        entry.uid, entry.gid, entry.uname, entry.gname = 0, 0, "", ""
        entry.mode = 0o755 if entry.name.endswith(".sh") else entry.mode
        return entry

    path = target / f"{NAME}-{__version__}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(path, "w:gz", compresslevel=6) as archive:
        archive.add(built, NAME, filter=ownerless)
        archive.add(ROOT / "resources/icon.svg", f"{NAME}/{NAME}.svg", filter=ownerless)
        for name in (f"{NAME}.desktop", f"{NAME}.xml", "add-to-menu.sh"):
            archive.add(PACKAGING / name, f"{NAME}/{name}", filter=ownerless)
        command = tarfile.TarInfo(f"{NAME}/bbs")
        command.type, command.linkname = tarfile.SYMTYPE, NAME
        archive.addfile(command)
    return [path]


def for_macos(built: Path, target: Path) -> list[Path]:
    path = target / f"{NAME}-{__version__}-macos-{platform.machine()}.zip"
    subprocess.run(["ditto", "-c", "-k", "--keepParent", built.parent / "BBS Workbench.app", path], check=True)
    return [path]


def pack(built: Path, target: Path) -> list[Path]:
    """`built` is the folder that build.spec made. What it holds says which system it is for."""
    target.mkdir(parents=True, exist_ok=True)
    if (built / f"{NAME}.exe").exists():
        return for_windows(built, target)
    if not (built / NAME).exists():
        sys.exit(f"{built} holds no built program.")
    return for_macos(built, target) if sys.platform == "darwin" else for_linux(built, target)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--built", type=Path, metavar="FOLDER", help="pack this earlier build, and make no new one")
    parser.add_argument("--to", type=Path, metavar="FOLDER", default=ROOT / "dist" / "release")
    options = parser.parse_args()
    if options.built is None:
        if os.name == "nt":
            find_nsis()  # before the minutes that the build takes
        subprocess.run([sys.executable, "-m", "PyInstaller", "--noconfirm", "build.spec"], cwd=ROOT, check=True)
    print(*pack((options.built or ROOT / "dist" / NAME).resolve(), options.to.resolve()), sep="\n")
