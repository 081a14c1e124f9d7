import site
import sys

from scripts.start import spell_paths_in_ascii


def test_the_path_file_is_readable_in_every_code_page(tmp_path, monkeypatch):
    root = tmp_path / "Álvaro"
    (packages := root / ".venv" / "Lib" / "site-packages").mkdir(parents=True)
    (path_file := packages / "_bbs_workbench.pth").write_text(str(root), "utf-8")
    spell_paths_in_ascii(root / ".venv", root)
    monkeypatch.setattr(sys, "path", list(sys.path))
    site.addsitedir(packages)
    assert path_file.read_bytes().isascii() and str(root) in sys.path
