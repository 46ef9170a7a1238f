% The names of the nodes in trees. A node gets the first that it is consistent with.

node_label('NP',  synsem:loc:cat:(head:noun, spr:[])).
node_label('N',   synsem:loc:cat:head:noun).
node_label('Det', synsem:loc:cat:head:determiner).
node_label('S',   synsem:loc:cat:(head:verb, subj:[], comps:[])).
node_label('VP',  synsem:loc:cat:(head:verb, comps:[])).
node_label('V',   synsem:loc:cat:head:verb).
node_label('Adj', synsem:loc:cat:head:adjective).
node_label('Adv', synsem:loc:cat:head:adverb).
node_label('PP',  synsem:loc:cat:(head:(preposition ; marker), comps:[])).
node_label('P',   synsem:loc:cat:head:(preposition ; marker)).
