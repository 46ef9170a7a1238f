"""The example notebook."""

from pathlib import Path

import nbformat
from nbclient import NotebookClient

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"


def test_the_notebook_runs_and_draws() -> None:
    notebook = nbformat.read(EXAMPLES / "tour.ipynb", as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": EXAMPLES}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    # A drawing that fails shows its traceback without failing the cell.
    assert [output for output in outputs if output.output_type == "error"] == []
    assert sum("text/html" in output.get("data", {}) for output in outputs) == 4
