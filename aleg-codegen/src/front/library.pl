% The Prolog library.
