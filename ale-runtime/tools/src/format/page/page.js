// Lays out each input's results, derivations and chart.

/**
 * @typedef {Placed & {daughters: number[], structure?: Graph}} Edge
 * @typedef {(Graph & {tree?: Tree, mrs?: Mrs, scopes?: Scopes}) | {words: string[]}} Result
 * @typedef {Evidence & {input: string, root?: string, error?: {message: string}, results: Result[], edges?: number, words?: string[], chart?: Edge[]}} Answer
 */

/** Only the first inputs and results are drawn before a click. */
const OPEN_INPUTS = 20, OPEN_RESULTS = 3;

/** @param {string} title @param {boolean} open @param {() => HTMLElement} draw @returns {HTMLElement} */
function foldable(title, open, draw) {
  const made = element("details", "", element("summary", "", title));
  const fill = () => made.children.length === 1 && made.append(draw());
  made.addEventListener("toggle", fill);
  if (open && made.toggleAttribute("open")) fill();
  return made;
}

/** Shows the structure of whichever button beside it was pressed last. */
class Pane {
  constructor() {
    this.holder = element("div", "scroller");
    /** @type {HTMLElement | undefined} */
    this.chosen = undefined;
  }

  /** @param {HTMLElement} button @param {Graph | undefined} graph */
  show(button, graph) {
    this.chosen?.classList.remove("chosen");
    (this.chosen = button).classList.add("chosen");
    const missing = "This structure was left out to keep the page small.";
    this.holder.replaceChildren(graph ? new Drawing(graph).view : element("p", "note", missing));
  }
}

/** @param {Parse} result @param {Edge[]} chart @returns {HTMLElement} */
function derivation(result, chart) {
  const pane = new Pane();
  const drawn = treePane(result.tree, (tree, step) => {
    const isRoot = tree === result.tree;
    const own = () => chart.find((edge) => edge.edge === tree.edge && edge.empty === tree.empty)?.structure;
    step.onclick = () => pane.show(step, isRoot ? result : own());
    if (isRoot) pane.show(step, result);
  });
  return element("div", "panes", drawn, pane.holder);
}

/** Each edge as a bar under its words. @param {string[]} words @param {Edge[]} chart @returns {HTMLElement} */
function bars(words, chart) {
  const pane = new Pane(), grid = element("div", "chart");
  for (const word of words) grid.append(element("span", "word", word));
  /** @type {Map<number | undefined, HTMLElement>} */
  const drawn = new Map();
  /** @param {Edge} edge */
  const width = (edge) => edge.span[1] - edge.span[0];
  for (const edge of chart.filter(width).sort((a, b) => width(a) - width(b) || Number(a.edge) - Number(b.edge))) {
    const bar = element("button", "edge", element("span", "note", `${edge.edge} `), element("span", "label", edge.label ? `${edge.label} ` : ""));
    bar.append(edge.rule ?? edge.lexical_rules?.join(", ") ?? "lexicon");
    bar.style.gridColumn = `${edge.span[0] + 1} / ${edge.span[1] + 1}`;
    /** @param {boolean} on */
    const light = (on) => edge.daughters.forEach((daughter) => drawn.get(daughter)?.classList.toggle("lit", on));
    bar.onmouseenter = () => light(true);
    bar.onmouseleave = () => light(false);
    bar.onclick = () => pane.show(bar, edge.structure);
    drawn.set(edge.edge, bar);
    grid.append(bar);
  }
  return element("div", "panes", element("div", "scroller", grid), pane.holder);
}

/** @param {number} count @param {string} noun @returns {string} */
function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {Answer} answer @param {boolean} open @returns {HTMLElement} */
function section(answer, open) {
  const { input, root, error, results, edges, words, chart } = answer;
  const made = element("section", "", element("h2", "", input));
  if (error) {
    made.append(element("p", "error", error.message));
    return made;
  }
  const noun = chart ? "parse" : "result";
  made.append(element("p", "note", counted(results.length, noun) + (root ? ` under ${root}` : "")));
  made.append(...explanationViews(answer, open));
  const parses = results.flatMap((result) => ("tree" in result && result.tree ? [{ ...result, tree: result.tree }] : []));
  if (parses.length > 1) made.append(foldable("compare two parses", false, () => comparison(parses)));
  results.forEach((result, index) => {
    if ("words" in result) return made.append(element("p", "word", result.words.join(" ")));
    const draw = () => (result.tree ? derivation({ ...result, tree: result.tree }, chart ?? []) : new Drawing(result).view);
    made.append(foldable(`${noun} ${index + 1}`, open && index < OPEN_RESULTS, draw));
    const { mrs, scopes } = result;
    if (mrs) made.append(foldable(`MRS ${index + 1}`, open && index < OPEN_RESULTS, () => meaning(mrs, scopes)));
  });
  if (words && chart) {
    const listed = chart.filter((edge) => edge.edge !== undefined).length;
    const title = `chart: ${listed >= (edges ?? 0) ? "" : `${listed} of `}${counted(edges ?? 0, "edge")}`;
    made.append(foldable(title, open && results.length === 0, () => bars(words, chart)));
  }
  return made;
}

document.addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll('script[type="application/json"]').forEach((data, index) => {
    /** @type {Answer} */
    const answer = JSON.parse(data.textContent ?? "");
    if (index === 0) document.title = answer.input;
    data.replaceWith(section(answer, index < OPEN_INPUTS));
  });
});
