// Draws a structure as attribute-value matrices. Names only ever become text nodes.
"use strict";

/**
 * @typedef {string | number | any[] | {var: number} | {functor: string, args: any[]}} Term
 * @typedef {{type?: string, features?: Record<string, number>, atom?: Term}} GraphNode
 * @typedef {{goal: string, file?: string, line?: number, args: number[]}} Goal
 * @typedef {{roots: number[], nodes: GraphNode[], inequations: number[][][], residue?: Goal[]}} Graph
 */

/** Matrices start folded beyond this depth, or once this many have been drawn in one go. */
const OPEN_DEPTH = 14, OPEN_MATRICES = 400;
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

/** One structure on the page. */
class Drawing {
  /** @param {Graph} graph */
  constructor(graph) {
    this.graph = graph;
    this.view = element("div", "view");
    /** @type {Map<number, string>} for each node, the place where it is drawn in full */
    this.homes = new Map();
    /** @type {Map<number, number>} */
    this.tags = new Map();
    this.allowance = OPEN_MATRICES;

    /** @type {(string | number)[][]} text and nodes */
    const rows = graph.roots.map((root) => [root]);
    for (const pairs of graph.inequations) rows.push(pairs.flatMap(([a, b]) => ["∨", a, "≠", b]).slice(1));
    for (const { goal, file, line, args } of graph.residue ?? []) {
      rows.push([`residue: ${goal}${file ? ` (${file}:${line})` : ""}`, ...args]);
    }
    rows.forEach((row, y) => row.forEach((part, x) => typeof part === "number" && this.survey(part, `${y},${x}`)));
    rows.forEach((row, y) => {
      const parts = row.map((part, x) => (typeof part === "number" ? this.value(part, `${y},${x}`, 0) : element("span", "", part)));
      this.view.append(element("div", "row", ...parts));
    });
  }

  /** Finds the shared nodes, and the first place of each node. @param {number} start @param {string} startPlace */
  survey(start, startPlace) {
    /** @type {[number, string][]} */
    const pending = [[start, startPlace]];
    for (let next; (next = pending.pop()); ) {
      const [id, place] = next;
      if (!this.homes.has(id)) {
        this.homes.set(id, place);
        for (const [name, value] of this.features(id).reverse()) pending.push([value, `${id}:${name}`]);
      } else if (!this.tags.has(id) && !this.isEmptyList(id)) {
        this.tags.set(id, this.tags.size);
      }
    }
  }

  /** @param {number} id @returns {[string, number][]} */
  features(id) {
    return Object.entries(this.graph.nodes[id].features ?? {});
  }

  /** @param {number} id @returns {boolean} */
  isEmptyList(id) {
    return this.graph.nodes[id].type === "e_list" && this.features(id).length === 0;
  }

  /** @param {number} id @returns {Record<string, number> | undefined} its features, if they are a head and a tail */
  pair(id) {
    const features = this.graph.nodes[id].features ?? {};
    return this.features(id).length === 2 && "hd" in features && "tl" in features ? features : undefined;
  }

  /** @param {number} id @param {string} place @param {number} depth @returns {HTMLElement} */
  value(id, place, depth) {
    const made = element("div", "value"), node = this.graph.nodes[id], number = this.tags.get(id);
    if (number !== undefined) made.append(this.tag(number));
    if (number !== undefined && this.homes.get(id) !== place) return made;
    if (node.atom !== undefined) made.append(element("span", "term", termText(node.atom)));
    else if (this.isEmptyList(id) || (this.pair(id) && depth < OPEN_DEPTH)) made.append(this.list(id, depth));
    else if (this.features(id).length > 0) made.append(this.matrix(id, depth));
    else made.append(element("span", "type", node.type ?? ""));
    return made;
  }

  /** @param {number} number @returns {HTMLElement} */
  tag(number) {
    const made = element("span", "tag", String(number));
    made.dataset.tag = String(number);
    const fellows = () => [...this.view.querySelectorAll(`[data-tag="${number}"]`)];
    made.onmouseenter = () => fellows().forEach((tag) => tag.classList.add("lit"));
    made.onmouseleave = () => fellows().forEach((tag) => tag.classList.remove("lit"));
    made.onclick = () => fellows().find((tag) => tag.nextSibling)?.scrollIntoView({ block: "center", behavior: "smooth" });
    return made;
  }

  /** @param {number} first @param {number} depth @returns {HTMLElement} */
  list(first, depth) {
    const made = element("div", "list", angle(true));
    made.title = this.graph.nodes[first].type ?? "";
    for (let id = first, count = 1, pair; (pair = this.pair(id)); id = pair.tl, count++) {
      made.append(this.value(pair.hd, `${id}:hd`, depth + 1));
      if (this.isEmptyList(pair.tl)) break;
      const goesOn = this.pair(pair.tl) && !this.tags.has(pair.tl) && count < LIST_ITEMS;
      made.append(element("span", "", goesOn ? "," : "|"));
      if (goesOn) continue;
      made.append(this.value(pair.tl, `${id}:tl`, count < LIST_ITEMS ? depth + 1 : OPEN_DEPTH));
      break;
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
        made.append(element("span", "feature", name), this.value(value, `${id}:${name}`, inner));
      }
    };
    type.onclick = () => {
      this.allowance = OPEN_MATRICES;
      toggle(0);
    };
    if (depth < OPEN_DEPTH && this.allowance-- > 0) toggle(depth + 1);
    return made;
  }
}
