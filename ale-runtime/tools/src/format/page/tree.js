// Draws a derivation.

/**
 * @typedef {{edge?: number, empty?: number, span: number[], rule?: string, label?: string, lexical_rules?: string[]}} Placed
 * @typedef {Placed & {type: string, word?: string, children: Tree[]}} Tree
 */

/** A deeper tree continues on a click. A wide one shrinks to fit, but only so far unless that is asked for. */
const TREE_DEPTH = 60, LEAST_ZOOM = 0.6, ZOOM_STEP = 1.25;
/** A tree that would have to shrink more than this starts without its types. */
const LEAST_ZOOM_WITH_TYPES = 0.75;

/** @param {string} text @param {() => void} action @returns {HTMLElement} */
function control(text, action) {
  const made = element("button", "control", text);
  made.onclick = action;
  return made;
}

/** A name whose lines can break after its parts. @param {string} className @param {string} name @returns {HTMLElement} */
function breakable(className, name) {
  return element("span", className, ...name.split(/(?<=_)/).flatMap((part) => [part, element("wbr", "")]));
}

/** @param {Tree} tree @param {number} depth @param {(tree: Tree, step: HTMLElement) => void} dress @returns {HTMLElement} */
function branch(tree, depth, dress) {
  const step = element("button", "step", tree.label === undefined ? breakable("type", tree.type) : element("span", "label", tree.label));
  step.title = [tree.type, tree.rule ?? [], tree.edge === undefined ? `e${tree.empty}` : `edge ${tree.edge}`].flat().join(", ");
  if (tree.rule !== undefined) step.append(breakable("rule", tree.rule));
  for (const rule of tree.lexical_rules ?? []) step.firstChild?.after(breakable("rule lexical", rule));
  dress(tree, step);
  /** @param {number} inner */
  const daughters = (inner) => {
    const word = tree.word === undefined ? ["∅", element("sub", "", `e${tree.empty}`)] : [tree.word];
    const leaf = element("div", "branch", element("span", "word", ...word));
    return element("div", "daughters", ...(tree.children.length ? tree.children.map((child) => branch(child, inner, dress)) : [leaf]));
  };
  return element("div", "branch", step, depth < TREE_DEPTH ? daughters(depth + 1) : foldable("more", false, () => daughters(0)));
}

/** A tree with its controls. @param {Tree} root @param {(tree: Tree, step: HTMLElement) => void} dress @returns {HTMLElement} */
function treePane(root, dress) {
  const tree = element("div", "tree", branch(root, 0, dress)), box = element("div", "scroller", tree);
  const hasTypes = tree.querySelector(".type") !== null;
  /** @param {number} factor */
  const zoom = (factor) => {
    tree.style.zoom = String(factor);
    box.scrollLeft = (box.scrollWidth - box.clientWidth) / 2;
  };
  /** @param {number} least */
  const fit = (least) => {
    zoom(1);
    zoom(Math.max(least, box.scrollWidth > box.clientWidth ? (box.clientWidth - 8) / box.scrollWidth : 1));
  };
  const observer = new ResizeObserver(() => {
    if (!box.clientWidth) return;
    observer.disconnect();
    tree.classList.toggle("untyped", hasTypes && box.scrollWidth * LEAST_ZOOM_WITH_TYPES > box.clientWidth);
    fit(LEAST_ZOOM);
  });
  observer.observe(box);
  /** @param {number} factor */
  const zoomBy = (factor) => () => zoom(Number(tree.style.zoom || 1) * factor);
  /** @param {string} className */
  const toggle = (className) => () => {
    tree.classList.toggle(className);
    fit(LEAST_ZOOM);
  };
  const controls = [control("−", zoomBy(1 / ZOOM_STEP)), control("+", zoomBy(ZOOM_STEP)), control("fit", () => fit(0))];
  controls.push(control("rule names", toggle("bare")));
  if (hasTypes) controls.push(control("types", toggle("untyped")));
  return element("div", "", element("div", "controls", ...controls), box);
}
