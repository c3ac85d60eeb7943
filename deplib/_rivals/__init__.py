"""What DEP is compared with, on the same evaluation, random stream and count of evaluations.

- The paper's four rivals, for two jobs or more: ``gm_eda``, ``hgm_eda``, ``vns4`` and ``aga``. We have only secondary
  descriptions of the last two. Each has a ``run``, which takes a ``search`` and returns the number of restarts.
- What they share: ``mallows`` is the model of the first two, ``vns`` the search of the middle two, and ``moves``
  draws moves.
- Classical DE: ``random_keys``.
- A method that a user writes: ``own``.
"""
