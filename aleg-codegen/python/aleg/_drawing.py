"""HTML for notebooks."""

import json
from html import escape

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


def node(page: str, graph: str, number: int, title: str) -> str:
    """A frame with one node of a graph in JSON, in place of the results that `page` has."""
    # Of two members with one name, the later counts.
    part = f'{graph.rstrip().removesuffix("}")},"roots":[{number}],"inequations":[]}}'
    data = f'{{"input":{json.dumps(title)},"results":[{part}]}}'.replace("<", "\\u003c")
    return frame(f"{page[: page.rindex(DATA_START)]}{DATA_START}{data}</script>")


def paragraph(text: str) -> str:
    """A paragraph in which text between backticks is code."""
    parts = escape(text).split("`")
    return "<p>" + "".join(f"<code>{part}</code>" if at % 2 else part for at, part in enumerate(parts)) + "</p>"
