// Draws an MRS and its scoped readings. The occurrences of a variable light up together.

/**
 * @typedef {{label: string, predicate: string, arguments: Record<string, string>}} Relation
 * @typedef {{top?: string, index?: string, relations: Relation[], constraints: Record<string, string>[], variables: Record<string, {properties: object}>}} Mrs
 * @typedef {{error?: string, count: number, unmerged: number, readings: string[]}} Scopes
 */

/** @param {Mrs} mrs @param {Scopes | undefined} scopes @returns {HTMLElement} */
function meaning(mrs, scopes) {
  const made = element("div", "meaning");
  /** @param {string} name @returns {HTMLElement | string} */
  const term = (name) => {
    if (!Object.hasOwn(mrs.variables, name)) return name;
    const variable = element("span", "variable", name);
    variable.title = Object.entries(mrs.variables[name].properties).map((pair) => pair.join(" ")).join(", ");
    /** @param {boolean} on */
    const light = (on) => made.querySelectorAll(".variable").forEach((it) => it.classList.toggle("lit", on && it.textContent === name));
    variable.onmouseenter = () => light(true);
    variable.onmouseleave = () => light(false);
    return variable;
  };
  /** @param {string} name @param {...(Node | string)} values */
  const row = (name, ...values) => [element("span", "feature", name), element("div", "parts", ...values)];
  /** @param {Relation} it */
  const relation = (it) => {
    const roles = Object.entries({ LBL: it.label, ...it.arguments }).flatMap(([role, value]) => row(role, term(value)));
    return element("div", "matrix", element("span", "type", it.predicate), ...roles);
  };
  const constraints = mrs.constraints.map((it) => element("span", "", term(it.high ?? it.left), ` ${it.relation} `, term(it.low ?? it.right)));
  const ends = [...row("top", term(mrs.top ?? "")), ...row("index", term(mrs.index ?? ""))];
  made.append(element("div", "matrix", ...ends, ...row("rels", ...mrs.relations.map(relation)), ...row("cons", ...constraints)));
  if (!scopes || scopes.error) {
    made.append(element("p", scopes ? "error" : "note", `not scoped: ${scopes?.error ?? "--scopes does that for every parse"}`));
    return made;
  }
  const merged = scopes.unmerged > scopes.count ? ` (${scopes.unmerged} before equivalent ones are merged)` : "";
  const listed = scopes.count > scopes.readings.length ? `${scopes.readings.length} of ` : "";
  const readings = scopes.readings.map((text) => element("li", "", ...text.split(/([(), ]+)/).map(term)));
  made.append(element("p", "note", listed + counted(scopes.count, "scoped reading") + merged), element("ol", "", ...readings));
  return made;
}
