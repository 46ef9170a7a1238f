// Two parses side by side, with what differs marked.

/** @typedef {Graph & {tree: Tree}} Parse */

/** What a node is, whatever is below its daughters. @param {Tree} tree @returns {string} */
function identity(tree) {
  return JSON.stringify([tree.span, tree.rule ?? [tree.edge, tree.empty], tree.children.map((child) => child.span)]);
}

/** @param {Tree} root @returns {Set<string>} */
function identities(root) {
  const trees = [root];
  for (const tree of trees) trees.push(...tree.children);
  return new Set(trees.map(identity));
}

/** The outermost places of `own` where `other` has another value, or shares differently. @param {Graph} own @param {Graph} other @returns {string[]} */
function differences(own, other) {
  /** @param {GraphNode} node */
  const content = (node) => node.type ?? JSON.stringify(node.atom, (key, value) => (key === "var" ? 0 : value));
  const partners = new Map(), taken = new Set(), found = [];
  const pending = [{ id: own.roots[0], otherId: other.roots[0], place: ROOT_PLACE }];
  for (const { id, otherId, place } of pending) {
    const node = own.nodes[id], otherNode = other.nodes[otherId];
    const isReshared = partners.has(id) ? partners.get(id) !== otherId : taken.has(otherId);
    if (!otherNode || content(node) !== content(otherNode) || (isReshared && !isConstant(node))) found.push(place);
    if (!otherNode || partners.has(id)) continue;
    partners.set(id, otherId);
    taken.add(otherId);
    for (const [name, value] of Object.entries(node.features ?? {})) {
      pending.push({ id: value, otherId: otherNode.features?.[name] ?? -1, place: `${id}:${name}` });
    }
  }
  return found;
}

/** @param {Parse[]} parses @returns {HTMLElement} */
function comparison(parses) {
  const holder = element("div", "");
  const choosers = [0, 1].map((first) => {
    const chooser = document.createElement("select");
    parses.forEach((_, index) => chooser.add(new Option(`parse ${index + 1}`)));
    chooser.selectedIndex = first;
    return chooser;
  });
  const draw = () => {
    const [left, right] = choosers.map((chooser) => parses[chooser.selectedIndex]);
    const sides = [[left, right], [right, left]].map(([own, other]) => {
      const known = identities(other.tree), places = differences(own, other);
      const tree = treePane(own.tree, (node, step) => step.classList.toggle("marked", !known.has(identity(node))));
      return { tree, places, matrix: scroller(new Drawing(own, places).view) };
    });
    const areAlike = sides.every((side) => side.places.length === 0);
    const matrices = areAlike ? element("p", "note", "Their structures are alike.") : element("div", "pair", ...sides.map((side) => side.matrix));
    holder.replaceChildren(element("div", "pair", ...sides.map((side) => side.tree)), matrices);
  };
  for (const chooser of choosers) chooser.onchange = draw;
  draw();
  return element("div", "comparison", element("div", "pair", ...choosers), holder);
}
