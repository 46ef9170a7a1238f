// Runs the highlighting through the engine that VS Code uses.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

await oniguruma.loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => JSON.parse(readFileSync(`syntaxes/${scope.replace("source.", "")}.json`, "utf8")),
});

/**
 * Checks how the innermost scope of some pieces of a text starts.
 * @param {string} language
 * @param {string} text
 * @param {Record<string, string>} expected
 */
async function check(language, text, expected) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert(grammar);
  const scopes = new Map();
  let state = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    for (const token of tokens) {
      scopes.set(line.slice(token.startIndex, token.endIndex), token.scopes.at(-1));
    }
    state = ruleStack;
  }
  for (const [piece, scope] of Object.entries(expected)) {
    assert(scopes.get(piece)?.startsWith(scope), `${piece} is ${scopes.get(piece)}`);
  }
}

await test("ALE and TRALE", () =>
  check("ale", "bär ---> @noun(Ä), rule:a_ '%', case:nom. % note\nphrase *> head:x goal p.", {
    bär: "entity.name.section",
    "--->": "keyword.operator",
    "@noun": "entity.name.function.macro",
    Ä: "variable",
    rule: "entity.other.attribute-name",
    "'%'": "string",
    nom: "entity.name.type",
    "% note": "comment",
    goal: "keyword",
  }));

await test("TDL, also after an unclosed bracket", () =>
  check("tdl", 'a := [ F\ndog-n := noun & [ STEM < "a;b", x >,\n  HEAD.CASE #c & nom ]. ; note\nr := %suffix (* s) y.', {
    "dog-n": "entity.name.function",
    STEM: "entity.other.attribute-name",
    '"a;b"': "string",
    x: "entity.name.type",
    "HEAD.CASE": "entity.other.attribute-name",
    "#c": "variable",
    nom: "entity.name.type",
    "; note": "comment",
    "(* s)": "string.regexp",
  }));
