dogs  ---> noun, num:plural.
bark  ---> verb, num:plural.
barks ---> verb, num:singular.
