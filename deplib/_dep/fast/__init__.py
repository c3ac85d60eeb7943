"""DEP for a whole population at once, with an individual in each lane of a SIMD vector.

Each file says which function of ``plain`` it stands for.

- The ways in: ``dep`` for the flow shop, and ``minimize`` for any objective.
- Algorithm 2: ``evolution`` is its outer loop, and ``generation`` the inner one. They work on a ``population``,
  under the ``rules``.
- The parts of ``mutation``: ``lengths`` counts the inversions of the differences, and ``walk`` sorts them.
- ``own_operators`` calls a user's mutation or crossover in the place of ours.
- What the paper weighs and does not run: ``other_sorts`` sorts by transpositions and by insertions, and
  ``other_generators`` mutates with them.
"""
