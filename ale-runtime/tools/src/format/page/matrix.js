// Draws a structure as attribute-value matrices. Names only ever become text nodes.
"use strict";

/**
 * @typedef {string | number | any[] | {var: number} | {functor: string, args: any[]}} Term
 * @typedef {{type?: string, features?: Record<string, number>, atom?: Term, constant?: boolean}} GraphNode
 * @typedef {{goal: string, file?: string, line?: number, args: number[]}} Goal
 * @typedef {{roots: number[], nodes: GraphNode[], inequations: number[][][], residue?: Goal[]}} Graph
 */

/** Matrices start folded beyond this depth, or once this many have been drawn in one go. */
const OPEN_DEPTH = 14, OPEN_MATRICES = 400;
/** A large structure starts with only as many levels as have this many features. */
const OVERVIEW_FEATURES = 150;
/** A sign with more nodes than this starts with only these features unfolded, which lead to its category in most of HPSG. */
const SMALL_SIGN_NODES = 60;
const CATEGORY_FEATURES = ["synsem", "ss", "local", "loc", "cat", "head", "val"];
/** A longer list or a deeper term continues on a click, or is cut short. */
const LIST_ITEMS = 100, TERM_DEPTH = 200;

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 * @returns {HTMLElement}
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @param {boolean} opening @returns {HTMLElement} an angle bracket as tall as its list */
function angle(opening) {
  const made = element("span", "angle");
  const points = opening ? "1,0 0,1 1,2" : "0,0 1,1 0,2";
  made.innerHTML = `<svg viewBox="0 0 1 2" preserveAspectRatio="none"><polyline points="${points}" vector-effect="non-scaling-stroke"/></svg>`;
  return made;
}

/** @param {Term} term @param {number} depth @returns {string} */
function termText(term, depth = 0) {
  /** @param {Term[]} terms */
  const all = (terms) => terms.map((inner) => termText(inner, depth + 1)).join(",");
  if (typeof term !== "object") return String(term);
  if (depth > TERM_DEPTH) return "…";
  if (Array.isArray(term)) return `[${all(term)}]`;
  if ("var" in term) return `_${term.var}`;
  if (term.functor !== "." || term.args.length !== 2) return `${term.functor}(${all(term.args)})`;
  return `[${all(term.args.slice(0, 1))}|${all(term.args.slice(1))}]`;
}

/** Whether a node is one with every equal node, so that a tag would say nothing. @param {GraphNode} node @returns {boolean} */
function isConstant({ type, features, atom, constant }) {
  if (atom !== undefined) return typeof atom !== "object" || !("var" in atom);
  return constant ?? isEmptyList({ type, features });
}

/** @param {GraphNode} node @returns {boolean} */
function isEmptyList(node) {
  return /^(e_list|null|\*null\*)$/.test(node.type ?? "") && Object.keys(node.features ?? {}).length === 0;
}

/** A place is `node:feature`, or `row,column` for a root. */
const ROOT_PLACE = "0,0";
const LIST_FEATURES = [["hd", "tl"], ["first", "rest"]];

/** One structure on the page. With marks, only the matrices on the way to them start unfolded. */
class Drawing {
  /** @param {Graph} graph @param {string[]} marks places @param {string[]} [path] features, whose end is marked too */
  constructor(graph, marks = [], path) {
    this.graph = graph;
    this.marks = new Set(marks);
    /** @type {Set<number>} the nodes that start unfolded, if not all of the first levels do */
    this.leading = new Set();
    this.view = element("div", "view");
    /** @type {Map<number, string>} for each node, the place where it is drawn in full */
    this.homes = new Map();
    /** @type {Map<number, number>} */
    this.tags = new Map();
    /** @type {Map<number, () => void>} for each matrix that has been drawn, what unfolds it */
    this.openers = new Map();
    this.allowance = OPEN_MATRICES;
    this.openDepth = this.overviewDepth();
    if (marks.length === 0 && !path && graph.nodes.length > SMALL_SIGN_NODES) this.leadToCategory();

    /** @type {(string | number)[][]} text and nodes */
    const rows = graph.roots.map((root) => [root]);
    for (const pairs of graph.inequations) rows.push(pairs.flatMap(([a, b]) => ["∨", a, "≠", b]).slice(1));
    for (const { goal, file, line, args } of graph.residue ?? []) {
      rows.push([`residue: ${goal}${file ? ` (${file}:${line})` : ""}`, ...args]);
    }
    rows.forEach((row, y) => row.forEach((part, x) => typeof part === "number" && this.survey(part, `${y},${x}`)));
    if (path) this.marks.add(this.follow(path));
    for (const mark of this.marks) this.leadTo(mark);
    rows.forEach((row, y) => {
      const parts = row.map((part, x) => (typeof part === "number" ? this.value(part, `${y},${x}`, 0) : element("span", "", part)));
      this.view.append(element("div", "row", ...parts));
    });
    if (this.marks.size === 0) this.leading.clear();
  }

  /** @returns {number} how many levels start unfolded */
  overviewDepth() {
    const seen = new Set(this.graph.roots);
    for (let depth = 0, count = 0, level = [...seen]; depth < OPEN_DEPTH; depth++) {
      const values = level.flatMap((id) => this.features(id).map(([, value]) => value));
      level = values.filter((id) => this.features(id).length > 0 && !seen.has(id) && seen.add(id));
      if ((count += values.length) > OVERVIEW_FEATURES) return Math.max(depth, 1);
    }
    return OPEN_DEPTH;
  }

  /** Finds the shared nodes, and the first place of each node. @param {number} start @param {string} startPlace */
  survey(start, startPlace) {
    /** @type {[number, string][]} */
    const pending = [[start, startPlace]];
    for (let next; (next = pending.pop()); ) {
      const [id, place] = next;
      if (!this.homes.has(id)) {
        this.homes.set(id, place);
        // What starts unfolded comes first, so that it has values and not just their tags.
        const features = this.features(id).sort(([, a], [, b]) => Number(this.leading.has(b)) - Number(this.leading.has(a)));
        for (const [name, value] of features.reverse()) pending.push([value, `${id}:${name}`]);
      } else if (!this.tags.has(id) && !isConstant(this.graph.nodes[id])) {
        this.tags.set(id, this.tags.size);
      }
    }
  }

  /** Draws the nodes on a path in full there, and gives its end. @param {string[]} path @returns {string} */
  follow(path) {
    let place = ROOT_PLACE, id = this.graph.roots[0];
    const passed = new Set([id]);
    for (const name of path) {
      const value = this.features(id).find(([own]) => own === name)?.[1];
      if (value === undefined) break;
      [place, id] = [`${id}:${name}`, value];
      if (!passed.has(id)) this.homes.set(id, place);
      passed.add(id);
    }
    return place;
  }

  /** @param {string} place */
  leadTo(place) {
    for (let id; place.includes(":") && !this.leading.has((id = parseInt(place))); place = this.homes.get(id) ?? "") {
      this.leading.add(id);
    }
  }

  /** Makes the matrices on the way to a sign's category the ones that start unfolded. */
  leadToCategory() {
    const reached = new Set(this.graph.roots.slice(0, 1));
    for (const id of reached) {
      for (const [name, value] of this.features(id)) if (CATEGORY_FEATURES.includes(name)) reached.add(value);
    }
    if (reached.size > 1) this.leading = reached;
  }

  /** Unfolds the matrices above the place where a node is drawn in full. @param {number} id */
  reveal(id) {
    const above = new Set([id]);
    for (const below of above) {
      const place = this.homes.get(below) ?? "";
      if (place.includes(":")) above.add(parseInt(place));
    }
    for (const node of [...above].slice(1).reverse()) this.openers.get(node)?.();
  }

  /** @param {number} id @returns {[string, number][]} */
  features(id) {
    return Object.entries(this.graph.nodes[id].features ?? {});
  }

  /** @param {number} id @returns {{id: number, place: string}[] | undefined} its values, if they are a head and a tail */
  pair(id) {
    const features = this.graph.nodes[id].features ?? {};
    const names = this.features(id).length === 2 ? LIST_FEATURES.find((both) => both.every((name) => name in features)) : undefined;
    return names?.map((name) => ({ id: features[name], place: `${id}:${name}` }));
  }

  /** @param {number} id @param {string} place @param {number} depth @returns {HTMLElement} */
  value(id, place, depth) {
    const made = element("div", "value"), node = this.graph.nodes[id], number = this.tags.get(id);
    made.classList.toggle("marked", this.marks.has(place));
    if (number !== undefined) made.append(this.tag(number, id));
    if (number !== undefined && this.homes.get(id) !== place) return made;
    if (node.atom !== undefined) made.append(element("span", "term", termText(node.atom)));
    else if (isEmptyList(node) || (this.pair(id) && depth < OPEN_DEPTH)) made.append(this.list(id, depth));
    else if (this.features(id).length > 0) made.append(this.matrix(id, depth));
    else made.append(element("span", "type", node.type ?? ""));
    return made;
  }

  /** @param {number} number @param {number} id its node @returns {HTMLElement} */
  tag(number, id) {
    const made = element("span", "tag", String(number));
    made.dataset.tag = String(number);
    const fellows = () => [...this.view.querySelectorAll(`[data-tag="${number}"]`)];
    made.onmouseenter = () => fellows().forEach((tag) => tag.classList.add("lit"));
    made.onmouseleave = () => fellows().forEach((tag) => tag.classList.remove("lit"));
    made.onclick = () => {
      this.reveal(id);
      fellows().find((tag) => tag.nextSibling)?.scrollIntoView({ block: "center", inline: "center", behavior: "smooth" });
    };
    return made;
  }

  /** @param {number} first @param {number} depth @returns {HTMLElement} */
  list(first, depth) {
    const made = element("div", "list", angle(true));
    made.title = this.graph.nodes[first].type ?? "";
    for (let pair = this.pair(first), count = 1; pair; count++) {
      const [head, tail] = pair, isPlain = !this.marks.has(tail.place);
      made.append(this.value(head.id, head.place, depth + 1));
      if (isPlain && isEmptyList(this.graph.nodes[tail.id])) break;
      pair = isPlain && !this.tags.has(tail.id) && count < LIST_ITEMS ? this.pair(tail.id) : undefined;
      made.append(element("span", "", pair ? "," : "|"));
      if (!pair) made.append(this.value(tail.id, tail.place, count < LIST_ITEMS ? depth + 1 : OPEN_DEPTH));
    }
    made.append(angle(false));
    return made;
  }

  /** A matrix, whose values are drawn when it is first opened. @param {number} id @param {number} depth @returns {HTMLElement} */
  matrix(id, depth) {
    const type = element("button", "type", this.graph.nodes[id].type ?? ""), made = element("div", "matrix folded", type);
    /** @param {number} inner the depth of its values */
    const toggle = (inner) => {
      type.ariaExpanded = String(!made.classList.toggle("folded"));
      if (made.children.length > 1) return;
      for (const [name, value] of this.features(id)) {
        made.append(element("span", "feature", element("span", "", name)), this.value(value, `${id}:${name}`, inner));
      }
    };
    type.onclick = () => {
      this.allowance = OPEN_MATRICES;
      toggle(0);
    };
    this.openers.set(id, () => made.classList.contains("folded") && type.click());
    const isWanted = this.leading.size + this.marks.size > 0 ? this.leading.has(id) : depth < this.openDepth;
    if (isWanted && this.allowance-- > 0) toggle(this.leading.size > 0 ? 0 : depth + 1);
    return made;
  }
}

/** The pixels that stay in view to the right of a mark. */
const MARK_MARGIN = 24;

/** A box that scrolls, and starts at its first mark. @param {HTMLElement} view @returns {HTMLElement} */
function scroller(view) {
  const made = element("div", "scroller", view);
  const observer = new ResizeObserver(() => {
    if (!made.clientWidth) return;
    observer.disconnect();
    const box = made.getBoundingClientRect(), mark = view.querySelector(".marked")?.getBoundingClientRect();
    if (!mark) return;
    // A value can be a whole matrix, of which the start is enough.
    const right = Math.min(mark.right, mark.left + box.width / 2) + MARK_MARGIN;
    made.scrollBy(Math.max(0, right - box.right), mark.top - box.top - box.height / 2);
  });
  observer.observe(made);
  return made;
}
