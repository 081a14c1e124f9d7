"""Builds the executable and uses it as a customer would: outside the checkout, with an empty environment.

On Linux it needs Xvfb and xdotool to see the window. Arguments, such as --onefile, are passed to build.spec.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import release
import xlsxwriter

ROOT = Path(__file__).resolve().parents[1]
LARGEST_MB = 300
REPORTS = {".pdf": b"%PDF", ".html": b"<!DOCTYPE", ".docx": b"PK", ".xlsx": b"PK"}


def check(passed: object, what: str) -> None:
    print(f"{'ok' if passed else 'FAILED'}: {what}", flush=True)
    if not passed:
        sys.exit(1)


def build(folder: Path, arguments: list[str]) -> Path:
    command = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", "build.spec"]
    subprocess.run([*command, *(["--", *arguments] if arguments else [])], cwd=ROOT, check=True)
    name = "bbs-workbench.exe" if os.name == "nt" else "bbs-workbench"
    if "--onefile" in arguments:
        for own in (name, "THIRD-PARTY-LICENCES.txt", *(["bbs.exe"] if os.name == "nt" else [])):
            shutil.copy(ROOT / "dist" / own, folder)
        return folder / name
    if sys.platform == "darwin":
        return shutil.copytree(ROOT / "dist" / "bbs-workbench", folder / "program", symlinks=True) / name
    shutil.unpack_archive(release.pack(ROOT / "dist" / "bbs-workbench", folder)[-1], folder / "a folder")
    return folder / "a folder" / "bbs-workbench" / name


def check_menu_entry(program: Path, home: Path) -> None:
    subprocess.run([program.with_name("add-to-menu.sh")], env={"HOME": str(home), "PATH": os.defpath}, check=True)
    entry = (home / ".local/share/applications/bbs-workbench.desktop").read_text()
    check(f'Exec="{program}" %f' in entry, "the desktop entry starts the program where it was unpacked")


@contextmanager
def virtual_display() -> Iterator[str]:
    with subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as server:
        try:
            assert server.stdout is not None
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


def seconds_until_titled(title: str, display: str, began: float) -> float | None:
    while time.monotonic() - began < 60:
        search = subprocess.run(
            ["xdotool", "search", "--onlyvisible", "--name", title],
            env={**os.environ, "DISPLAY": display},
            capture_output=True,
        )
        if search.returncode == 0:
            return time.monotonic() - began
        time.sleep(0.05)
    return None


def check_window(program: Path, folder: Path, environment: dict[str, str], display: str) -> None:
    began = time.monotonic()
    with subprocess.Popen(
        [program, "kevlar.xlsx"], cwd=folder, env=environment | ({"DISPLAY": display} if display else {})
    ) as window:
        try:
            if display:
                seconds = seconds_until_titled("BBS Workbench", display, began)
                check(seconds, f"the window opens, after {seconds or 0:.1f} s")
                check(seconds_until_titled("kevlar.xlsx", display, began), "its title names the workbook")
            time.sleep(10)
            log = (folder / "home" / "bbs-workbench.log").read_text(encoding="utf-8")
            check(window.poll() is None and " ERROR " not in log, f"it fits and draws without an error {log}")
        finally:
            window.terminate()


def main(folder: Path) -> None:
    program = build(folder, sys.argv[1:])
    megabytes = sum(path.lstat().st_size for path in program.parent.rglob("*")) / 1e6
    check(megabytes < LARGEST_MB, f"the bundle takes {megabytes:.0f} MB")
    licences = (program.parent / "THIRD-PARTY-LICENCES.txt").read_text(encoding="utf-8")
    check("numpy" in licences and "Version 3, 29 June 2007" in licences, "it has the licences")
    if program.with_name("add-to-menu.sh").exists():
        check_menu_entry(program, folder)
    console = program.with_name("bbs.exe") if os.name == "nt" else program
    environment = {name: os.environ[name] for name in ("SYSTEMROOT", "TEMP") if os.name == "nt"} | {
        "BBS_WORKBENCH_HOME": str(folder / "home")
    }

    def run(*arguments: str) -> bytes:
        ran = subprocess.run([console, *arguments], cwd=folder, env=environment, capture_output=True, timeout=600)
        check(
            ran.returncode == 0,
            f"{' '.join(arguments)} {ran.stderr.decode(errors='replace') if ran.returncode else ''}",
        )
        return ran.stdout

    header, *times = (ROOT / "resources/examples/kevlar.csv").read_text().splitlines()
    with xlsxwriter.Workbook(folder / "kevlar.xlsx") as book:
        book.add_worksheet().write_column(0, 0, [header, *map(float, times)])
    check(run("--version").startswith(b"BBS Workbench"), "it tells its version")
    reports = [word for suffix in REPORTS for word in ("--report", f"report{suffix}")]
    best = json.loads(run("fit", "kevlar.xlsx", "--models", "all", "--json", *reports))["fits"]
    check(
        abs(next(fit["loglik"] for fit in best if fit["model"] == "bbs") + 479.692) < 1e-3,
        "BBS reaches its maximum on Kevlar",
    )
    check(all(fit["status"] != "failed" for fit in best), "no model fails")
    for suffix, mark in REPORTS.items():
        check((folder / f"report{suffix}").read_bytes().startswith(mark), f"it writes {suffix}")
    (folder / "large.csv").write_text("time\n" + "\n".join(times * 2000))
    check(
        json.loads(run("fit", "large.csv", "--models", "weibull", "--json"))["data"]["units"] == 98_000,
        "it reads a large CSV",
    )
    (folder / "legacy.csv").write_bytes("时间,状态\n12,失效\n30,删失\n25,失效\n".encode("gbk"))
    check(json.loads(run("fit", "legacy.csv", "--json"))["data"]["failures"] == 2, "it detects a legacy encoding")
    check(json.loads(run("plan", "--reliability", "0.9", "--json"))["units"] == 22, "it has the other tools")
    # These load parts of SciPy only when they run, so only running them shows that the bundle has those.
    run("replace", "weibull:2.5,1000", "--planned-cost", "1", "--failure-cost", "10")
    run("degradation", str(ROOT / "resources/examples/simulated_light_output.csv"), "--threshold", "70")
    check("δ".encode() in run("fit", "--help"), "redirected output is UTF-8")
    study = ("simulate", "--from", "bbs:0.5,1,-1", "--n", "10,20", "--replications", "150", "--json", "--workers")
    check(run(*study, "3") == run(*study, "1"), "three processes simulate the same as one")
    if sys.platform.startswith("linux"):
        with virtual_display() as display:
            check_window(program, folder, environment, display)
    else:
        check_window(program, folder, environment, "")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        main(Path(scratch))
