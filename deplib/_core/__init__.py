"""What every search stands on. Nothing here knows about DEP.

- Inputs and outputs: ``instance``, ``taillard`` and ``result``.
- Compiled code, which checks nothing: ``jit`` compiles it. ``stream`` draws random numbers, ``orders`` and ``rows``
  rearrange one order and many, ``flow_time`` evaluates, ``ledger`` counts the evaluations, and ``search``
  holds these together.
- Vectors for that code, which a first reading can skip: ``simd``, ``shuffles`` and ``lane_tables``.
"""
