"""HTML for notebooks."""

import json
from html import escape
from typing import Any, NamedTuple

DATA_START = '<script type="application/json">'

# Where the notebook does not let a page reach its frame, the frame keeps its height and can be dragged larger.
FRAME_STYLE = "width:100%;height:24em;border:0;resize:vertical;overflow:auto"
FITTING = """<script>
new ResizeObserver(() => {
  if (window.frameElement) frameElement.style.height = `${document.documentElement.offsetHeight + 2}px`;
}).observe(document.documentElement);
</script>"""


def frame(page: str) -> str:
    """A page in a frame of its own, so that its styles and scripts meet neither the notebook's nor another output's."""
    fitted = page.replace("</head>", FITTING + "</head>", 1)
    return f'<iframe title="aleg" style="{FRAME_STYLE}" srcdoc="{escape(fitted)}"></iframe>'


def node(page: str, graph: dict[str, Any], number: int, title: str) -> str:
    """A frame with one node of a graph, in place of the results that `page` has."""
    part = {"roots": [number], "inequations": [], "nodes": graph["nodes"]}
    data = json.dumps({"input": title, "results": [part]}).replace("<", "\\u003c")
    return frame(f"{page[: page.rindex(DATA_START)]}{DATA_START}{data}</script>")


def paragraph(text: str) -> str:
    """A paragraph in which text between backticks is code."""
    parts = escape(text).split("`")
    return "<p>" + "".join(f"<code>{part}</code>" if at % 2 else part for at, part in enumerate(parts)) + "</p>"


def listing(text: str, *, is_open: bool) -> str:
    """Preformatted text that can be folded."""
    return f"<details{' open' if is_open else ''}><summary>details</summary><pre>{escape(text)}</pre></details>"


class Bar(NamedTuple):
    """A label that stretches under some words."""

    span: range
    label: str


def spans(words: list[str], bars: list[Bar]) -> str:
    """Words, with bars under them."""
    cells = [f'<b style="grid-row:1">{escape(word)}</b>' for word in words]
    for span, label in bars:
        place = f"grid-column:{span.start + 1}/{span.stop + 1}"
        cells.append(
            f'<small style="{place};border:1px solid;border-radius:4px;padding:0 .4em">{escape(label)}</small>'
        )
    return f'<div style="display:inline-grid;grid-auto-flow:row dense;gap:3px;text-align:center">{"".join(cells)}</div>'
