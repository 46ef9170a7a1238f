% Every binary tree over the words is a parse. `b` has two entries, whose difference no mother keeps.

bot sub [phrase, tree].
  phrase sub [early, late] intro [shape:tree].
  tree sub [leaf, fork].
    fork intro [left:tree, right:tree].

a ---> shape:leaf.
b ---> early, shape:leaf.
b ---> late, shape:leaf.

join rule shape:(left:L, right:R) ===> cat> shape:L, cat> shape:R.
