% Names that are awkward in Rust or in its documentation.

bot sub [holder, self, crate, super, type, gen, string, option, some, none, ok, result, from, into, clone, copy, debug,
         hash, node, view, iterator, u32, str, core, std, ale_runtime, grammar, code, typed_views, data, atom, s,
         '__Family', '3sg', '_', '', '+', '-', '+wh', '-wh', '*', '?', 'größe', 'глагол', '名詞', '🐕',
         foo_bar, fooBar, 'FooBar', 'foo bar', holder_subtype,
         'line\nbreak', 'fence\n```\ncompile_error!("escaped");\n```', '*/ compile_error!("escaped"); /*',
         'quote"]', '[link]', '<b>', 'turn\x202e\around'].

holder sub [full]
  intro [self:self, type:type, gen:gen, async:bot, node:node, cast:bot, clone:bot, from:bot, into:bot, subtype:bot,
         iter:bot, new:bot, len:bot, term:(a_ _), '1st':'3sg', '':'', 'größe':'größe', a_b:foo_bar, aB:fooBar,
         'a\n```\nb */':'line\nbreak'].
