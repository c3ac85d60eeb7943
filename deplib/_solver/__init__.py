"""Methods from after the paper, for the best schedule in a given time.

``solve`` shares the time between ``beam`` and ``annealing``, and ``incumbent`` holds their best order. A beam
search makes passes (``beam_pass``), level by level (``beam_level``), with the published guide or a ``fitted_guide``.
``records`` keeps the best orders in a file.
"""
