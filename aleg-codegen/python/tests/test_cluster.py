"""Grammars in other processes."""

import os
import pickle
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import ENGLISH, GARDEN, OWLS, TREES
from distributed import Client, LocalCluster
from parse_corpus import parse_batch, parse_corpus

import aleg


@pytest.mark.parametrize(
    ("path", "sentence"), [(ENGLISH, "the dog barks"), (OWLS, "Some owl sees some vole."), (GARDEN, "mice dug")]
)
def test_a_pickle_needs_none_of_the_files(
    path: Path, sentence: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    shutil.copytree(path.parents[1], tmp_path / "grammar")
    monkeypatch.chdir(tmp_path)
    grammar = aleg.load(f"grammar/{path.parent.name}/{path.name}")
    shutil.rmtree("grammar")
    script = f"import pickle, sys; print(pickle.load(sys.stdin.buffer).parse({sentence!r})[0].render('html'), end='')"
    done = subprocess.run([sys.executable, "-c", script], input=pickle.dumps(grammar), capture_output=True, check=True)
    assert done.stdout.decode() == grammar.parse(sentence)[0].render("html")


def test_a_pickle_keeps_the_options_and_is_loaded_once() -> None:
    pickled = pickle.dumps(aleg.load(TREES, restrict="shape", limits=aleg.Limits(edges=5000)))
    grammar = pickle.loads(pickled)
    assert grammar is pickle.loads(pickled) is pickle.loads(pickle.dumps(grammar))
    assert grammar.parse(["a"] * 16)
    with pytest.raises(aleg.LimitError, match="5,?000"):
        grammar.count(["a"] * 16)


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_a_corpus_survives_the_death_of_a_worker(tmp_path: Path) -> None:
    shutil.copy(TREES, tmp_path)
    grammar = aleg.load(tmp_path / TREES.name)
    (tmp_path / TREES.name).unlink()
    # Every sentence differs, some have an unknown word, and half of them are more than can be under way at once.
    sentences = ["a " * (number % 3 + 1) + " " * number for number in range(400)]
    sentences[::7] = [f"word{number}" for number in range(len(sentences[::7]))]
    local = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path}
    # The scheduler serves HTTP even with no dashboard, by default on a fixed port.
    local["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=2, **local) as cluster, Client(cluster) as client:
        records = []
        for record in parse_corpus(client, grammar, sentences, batch_size=2):
            records.append(record)
            if len(records) == len(sentences) // 2:
                loads = client.run(lambda: aleg._grammar._compile.cache_info().misses)
                processes = client.run(os.getpid)
                held = client.has_what()
                victim = max(processes, key=lambda address: len(held[address]))
                assert held[victim]
                os.kill(processes[victim], signal.SIGKILL)
        # On a busy machine, one worker may have had no batch by then.
        assert len(loads) == 2 and max(loads.values()) == 1
        assert victim not in client.nthreads()
    assert records == parse_batch(grammar, sentences)
