"""DEP for a whole population at once, with an individual in each lane of a SIMD vector.

A file that is named as one in the folder above stands for it, and says so.

- The ways in: ``dep`` for the flow shop, and ``minimize`` for any objective.
- Algorithm 2: ``evolution`` is its outer loop, and ``generation`` the inner one. They work on a ``population``,
  under the ``rules``.
- The parts of ``mutation``: ``lengths`` counts the inversions of the differences, and ``walk`` sorts them.
- What the paper weighs and does not run: ``other_sorts`` sorts by transpositions and by insertions, and
  ``other_generators`` mutates with them.
"""
