% What only sets up TRALE's site or display is passed over.

:- environ('WIDE_CHARACTERS', true) ; format("start it with wide characters~n"), abort.
:- host_version('1.0') -> [missing_file] ; true.
:- ale_flag(lexicon, _, compile).
:- open_windows.
open_windows :- chart_display.
:- ensure_loaded(trale_home(pictures)).

hidden_feat(needs).
>>> phon.
<<< cat.
sem <<< num.

owl ---> word, cat:noun.

t(1, "Owl!", 1).
