// Draws why there is no result: each miss, and the structures that disagree with the clash marked.

/**
 * @typedef {{edge: string, words: string, rule: string}} Constituent
 * @typedef {{type: string, path: string | null, holder?: Constituent | null, source?: string, daughter?: number | null}} Side
 * @typedef {{text: string, disagreements: {demands: Side[]}[]}} Proof
 * @typedef {{proof: Proof | null, clash: Side[] | null, daughters: Constituent[]}} Miss
 * @typedef {{explanation?: {constituents: Constituent[], misses: Miss[], complete: boolean}, prose?: string[], advice?: string | null, involved?: Edge[]}} Evidence
 */

/** Text with what is in backquotes set as words. @param {string} text @returns {(Node | string)[]} */
function quoted(text) {
  return text.split("`").map((part, index) => (index % 2 ? element("span", "word", part) : part));
}

/** One of two values that clash. @param {Side} side @param {Miss} miss @param {Edge[]} involved @returns {HTMLElement} */
function clashSide({ type, path, holder, source, daughter }, miss, involved) {
  holder ??= daughter ? miss.daughters[daughter - 1] : null;
  const name = source ?? (holder ? `\`${holder.words || "∅"}\`` : "a description");
  const caption = element("p", "", ...quoted(name), ": ", element("span", "type marked", type));
  if (path) caption.append(" at ", element("span", "feature", path.replaceAll(":", " | ")));
  const graph = involved.find((edge) => String(edge.edge ?? `e${edge.empty}`) === holder?.edge)?.structure;
  const drawing = graph && new Drawing(graph, [], path === null ? undefined : path.split(":"));
  return element("div", "", caption, drawing ? scroller(drawing.view) : "");
}

/** @param {Miss} miss @param {string} prose @param {Edge[]} involved @returns {HTMLElement} */
function missView(miss, prose, involved) {
  const pairs = miss.proof?.disagreements.map((it) => it.demands) ?? (miss.clash ? [miss.clash] : []);
  const drawn = pairs.map((sides) => element("div", "pair", ...sides.map((side) => clashSide(side, miss, involved))));
  const lines = element("pre", "", miss.proof ? prose.slice(prose.indexOf("\n") + 1) : prose);
  if (!miss.proof) return element("div", "miss", lines, ...drawn);
  return element("div", "miss", element("p", "cause", ...quoted(miss.proof.text)), ...drawn, lines);
}

/** @param {Evidence} evidence @param {boolean} open @returns {HTMLElement[]} */
function explanationViews({ explanation, prose = [], advice, involved = [] }, open) {
  if (!explanation) return [];
  const views = explanation.misses.map((miss, index) => {
    const title = `${miss.proof ? "confirmed cause" : explanation.constituents.length ? "guess" : "miss"} ${index + 1}`;
    return foldable(title, open && index < OPEN_RESULTS, () => missView(miss, prose[index], involved));
  });
  if (views.length === 0) views.push(element("p", "", advice ?? "No rule came near to applying."));
  if (!explanation.complete) views.push(element("p", "note", "The search was cut short, so there may be nearer misses."));
  return views;
}
