# pyinstaller build.spec                 one folder, dist/bbs-workbench/
# pyinstaller build.spec -- --onefile    one file, which starts more slowly
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(SPECPATH)
sys.path[:0] = [str(ROOT), str(ROOT / "scripts")]
from licences import third_party_licences

NAME = "bbs-workbench"
VERSION = re.search(r'__version__ = "(.+)"', (ROOT / "bbs_engine/__init__.py").read_text(encoding="utf-8"))[1]
ONE_FILE = "--onefile" in sys.argv

UNUSED_MODULES = [
    *("tkinter", "matplotlib", "IPython", "PIL", "OpenGL", "numba", "h5py", "pyarrow", "sqlite3", "setuptools"),
    *("pytest", "hypothesis", "mypy", "openpyxl", "odf", "xlwt", "pypdf", "pygments", "jinja2", "readline"),
    *(f"scipy.{name}" for name in ("stats", "integrate", "interpolate", "signal", "ndimage", "io")),
    *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "Sql", "Designer", "Help", "UiTools", "DBus")),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "pyqtgraph.jupyter"),
]
# Qt's plugins would drag in GTK, QML and networking, none of which is used.
UNUSED_FILES = re.compile(
    r"translations/|plugins/(tls|networkinformation|generic|egldeviceintegrations)/|libqgtk3|virtualkeyboard"
    r"|platforms/(lib)?q(eglfs|linuxfb|vnc|vkkhrdisplay|minimal)|imageformats/(lib)?q(pdf|tiff|webp|wbmp|tga|icns)"
    r"|Qt6?(Qml|Quick|Pdf|Network|EglFS|EglFs)|opengl32sw"
    r"|lib(gtk-|gdk|atk|atspi|cairo|pango|epoxy|gio-|gmodule|thai|datrie|pixman|krb5|k5crypto|gssapi)"
)

analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / "resources"), "bbs_gui/_resources"), (str(ROOT / "docs"), "bbs_gui/_docs")],
    excludes=UNUSED_MODULES,
    # python-docx finds its templates by a path through its own source folder.
    module_collection_mode={"docx": "pyz+py"},
)
binaries, datas = ([entry for entry in entries if not UNUSED_FILES.search(entry[0].replace("\\", "/"))] for entries in (analysis.binaries, analysis.datas))


def stripped(name, source, kind):
    """Python's own libraries may carry 25 MB of debugging symbols. Those of wheels must be left alone."""
    if not (sys.platform == "linux" and kind != "SYMLINK" and re.search("libpython|lib-dynload", name) and shutil.which("strip")):
        return name, source, kind
    copy = Path(workpath, f"stripped-{Path(name).name}")
    subprocess.run(["strip", "--strip-debug", "-o", copy, source], check=True)
    return name, str(copy), kind


licences = Path(workpath, "THIRD-PARTY-LICENCES.txt")
licences.write_text(third_party_licences([source for _, source, _ in binaries]), encoding="utf-8")
binaries = [stripped(*entry) for entry in binaries]
datas.append((licences.name, str(licences), "DATA"))

options = {"name": NAME, "console": False, "upx": False}
if sys.platform == "win32":
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    texts = {"ProductName": "BBS Workbench", "FileDescription": "BBS Workbench", "ProductVersion": VERSION, "FileVersion": VERSION}
    options["icon"] = str(ROOT / "resources/icon.ico")
    options["version"] = info.VSVersionInfo(
        ffi=info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        kids=[
            info.StringFileInfo([info.StringTable("040904B0", [info.StringStruct(*pair) for pair in texts.items()])]),
            info.VarFileInfo([info.VarStruct("Translation", [0x0409, 1200])]),
        ],
    )

# On Windows a program is either windowed or has a console, and only the second kind is waited for and redirected.
programs = [options, options | {"name": "bbs", "console": True}] if sys.platform == "win32" else [options]
code = PYZ(analysis.pure)
if ONE_FILE:
    for program in programs:
        EXE(code, analysis.scripts, binaries, datas, **program)
else:
    launchers = [EXE(code, analysis.scripts, exclude_binaries=True, **program) for program in programs]
    folder = COLLECT(*launchers, binaries, datas, name=NAME, upx=False)
    if sys.platform == "darwin":
        BUNDLE(folder, name="BBS Workbench.app", icon=str(ROOT / "resources/icon.icns"), version=VERSION)
for notice in (licences, ROOT / "LICENSE"):
    shutil.copy(notice, Path(DISTPATH, "" if ONE_FILE else NAME))
