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


def run(*arguments, given=""):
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


def test_exit_statuses():
    assert run("--version").stdout == f"aleg {aleg.__version__}\n"
    calls = [("-g", PROGRAMS, "word"), ("-g", PROGRAMS, "xyzzy"), ("-g", "none.pl", "word"), ("--nonsense",)]
    assert [run("parse", *call).returncode for call in calls] == [0, 1, 2, 2]


@pytest.mark.parametrize(("path", "sentence"), [(ENGLISH, "The dog chases a cat."), (OWLS, "Each owl sees Ada.")])
def test_the_module_agrees_with_the_command(path, sentence):
    results = json.loads(run("parse", "-g", path, "-f", "json", sentence).stdout)["results"]
    assert results and results == [json.loads(parse.render("json")) for parse in aleg.load(path).parse(sentence)]


def test_the_shell():
    assert "CATEGORY" in run("shell", "-g", PROGRAMS, given="rec [word].\n").stdout


def test_the_language_server():
    messages = [
        {"id": 1, "method": "initialize", "params": {"capabilities": {}}},
        {"method": "initialized", "params": {}},
        {"id": 2, "method": "shutdown"},
        {"method": "exit"},
    ]
    bodies = [json.dumps({"jsonrpc": "2.0", **message}) for message in messages]
    done = run("lsp", given="".join(f"Content-Length: {len(body)}\r\n\r\n{body}" for body in bodies))
    assert done.returncode == 0 and "renameProvider" in done.stdout


def test_it_carries_the_sources_that_building_needs(tmp_path):
    subprocess.run([ALEG, "new", tmp_path / "made"], capture_output=True, check=True, timeout=PATIENCE)
    assert list((tmp_path / "made").rglob("core/src/lib.rs"))


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize(
    ("arguments", "given", "status"),
    [(["parse", "stuck"], "", 130), (["shell"], "rec [stuck].\n", 0), (["check", "ENDLESS"], "", -signal.SIGINT)],
)
def test_ctrl_c(arguments, given, status, tmp_path):
    endless = tmp_path / "endless.pl"
    endless.write_text("loop :- loop. :- write(spinning), nl, loop.")
    arguments = [endless if argument == "ENDLESS" else argument for argument in arguments]
    call = [ALEG, *arguments, "-g", PROGRAMS, "--max-inferences", str(10**15), "--max-time", str(PATIENCE)]
    with subprocess.Popen(
        call, text=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as process:
        process.stdin.write(given)
        process.stdin.close()
        assert any("spinning" in line for line in process.stdout)
        process.send_signal(signal.SIGINT)
        rest = process.stdout.read()
    assert "Traceback" not in rest and "limit" not in rest
    assert process.returncode == status
