"""The `aleg` command that comes with the package."""

import json
import os
import signal
import subprocess
import sysconfig
from pathlib import Path

import pytest
from conftest import ENGLISH, OWLS, PROGRAMS

import aleg

ALEG = Path(sysconfig.get_path("scripts")) / "aleg"
PATIENCE = 120


def run(*arguments: str | Path, given: str = "") -> subprocess.CompletedProcess[str]:
    # No Rust is on this path.
    return subprocess.run(
        [ALEG, *arguments],
        input=given,
        text=True,
        capture_output=True,
        timeout=PATIENCE,
        check=False,
        env={**os.environ, "PATH": ""},
    )


def test_exit_statuses() -> None:
    assert run("--version").stdout == f"aleg {aleg.__version__}\n"
    calls = [("-g", PROGRAMS, "word"), ("-g", PROGRAMS, "xyzzy"), ("-g", "none.pl", "word"), ("--nonsense",)]
    assert [run("parse", *call).returncode for call in calls] == [0, 1, 2, 2]


@pytest.mark.parametrize(("path", "sentence"), [(ENGLISH, "The dog chases a cat."), (OWLS, "Each owl sees Ada.")])
def test_the_module_agrees_with_the_command(path: Path, sentence: str) -> None:
    results = json.loads(run("parse", "-g", path, "-f", "json", sentence).stdout)["results"]
    assert results and results == [json.loads(parse.render("json")) for parse in aleg.load(path).parse(sentence)]


def test_the_shell() -> None:
    assert "CATEGORY" in run("shell", "-g", PROGRAMS, given="rec [word].\n").stdout


def test_the_language_server() -> None:
    messages = [
        {"id": 1, "method": "initialize", "params": {"capabilities": {}}},
        {"method": "initialized", "params": {}},
        {"id": 2, "method": "shutdown"},
        {"method": "exit"},
    ]
    bodies = [json.dumps({"jsonrpc": "2.0", **message}) for message in messages]
    done = run("lsp", given="".join(f"Content-Length: {len(body)}\r\n\r\n{body}" for body in bodies))
    assert done.returncode == 0 and "renameProvider" in done.stdout


def test_it_carries_the_sources_that_building_needs(tmp_path: Path) -> None:
    subprocess.run([ALEG, "new", tmp_path / "made"], capture_output=True, check=True, timeout=PATIENCE)
    assert list((tmp_path / "made").rglob("core/src/lib.rs"))


posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")
PATIENT = ["--max-inferences", str(10**15), "--max-time", str(PATIENCE)]


@posix
def test_ctrl_c_ends_a_parse_and_a_compilation(tmp_path: Path) -> None:
    endless = tmp_path / "endless.pl"
    endless.write_text("loop :- loop. :- write(spinning), nl, loop.")
    for arguments, status in [(["parse", "-g", PROGRAMS, "stuck"], 130), (["check", endless], -signal.SIGINT)]:
        with subprocess.Popen([ALEG, *arguments, *PATIENT], text=True, stderr=subprocess.PIPE) as process:
            assert process.stderr.readline() == "spinning\n"
            process.send_signal(signal.SIGINT)
            assert process.stderr.read() == ""
        assert process.returncode == status


@posix
def test_ctrl_c_in_the_shell_ends_only_the_query() -> None:
    import pexpect

    shell = pexpect.spawn(str(ALEG), ["shell", "-g", str(PROGRAMS), *PATIENT], timeout=PATIENCE / 2)
    shell.expect_exact("?- ")
    shell.sendline("rec [stuck].")
    shell.expect("spinning")
    shell.sendintr()
    shell.expect_exact("?- ")
    shell.sendline("halt.")
    shell.expect(pexpect.EOF)
    assert shell.wait() == 0
