"""`aleg lsp` through Neovim, set up with the lines of the manual."""

import os
import re
import subprocess
from pathlib import Path

HERE = Path(__file__).parent
MANUAL = HERE.parents[2] / "docs/editors.md"


def test_a_file_in_latin_1_is_mended_and_renamed(tmp_path: Path) -> None:
    [set_up] = re.findall(r"```lua\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    (tmp_path / "init.lua").write_text(set_up)
    (tmp_path / "theory.pl").write_text("signature(signature).\n:- [words].\n")
    (tmp_path / "signature").write_text("type_hierarchy\nbot\n  größe\n  nomen maß:größe\n.\n", encoding="utf-8")
    (tmp_path / "words.pl").write_text("bär ---> nomne, maß:größe.\n", encoding="latin-1")

    path = f"{Path(os.environ['ALEG']).parent}{os.pathsep}{os.environ['PATH']}"
    homes = {f"XDG_{kind}_HOME": str(tmp_path / "home") for kind in ["CACHE", "CONFIG", "DATA", "STATE"]}
    command = ["nvim", "--headless", "-n", "-u", "init.lua", "words.pl", "-c", f"luafile {HERE / 'session.lua'}"]
    subprocess.run(command, cwd=tmp_path, env={**os.environ, **homes, "PATH": path}, check=True, timeout=120)

    assert (tmp_path / "words.pl").read_text(encoding="latin-1") == "bär ---> nomen, maß:höhe.\n"
    assert "nomen maß:höhe" in (tmp_path / "signature").read_text(encoding="utf-8")
