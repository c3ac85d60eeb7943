"""DEP, and nothing else.

- The operators, named as their chapters are: ``randbs``, ``mutation``, ``liu_reeves``, ``crossover``,
  ``selection`` and ``restart``. ``lockstep`` is the mutation again, for a whole population at once,
  and ``lengths`` counts its inversions.
- Algorithm 2: ``generation`` is its inner loop, and ``evolution`` the outer one. They work on a ``population``,
  under the ``settings``.
- What the paper weighs and does not run: ``other_sorts`` sorts by transpositions and by insertions, and
  ``other_generators`` mutates with them.
- The ways in: ``dep`` for the flow shop, and ``minimize`` for any objective.
"""
