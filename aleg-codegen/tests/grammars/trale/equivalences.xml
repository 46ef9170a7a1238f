<?xml version="1.0"?>
<equivalences>
  <!-- <quantifier> elements of one group permute at these holes: 0 is the restriction and 1 the body. -->
  <equivalencegroup>
    <quantifier label="some_q" hole="1"/>
  </equivalencegroup>
  <permutesWithEverything label="name_q" hole="1"/>
</equivalences>
