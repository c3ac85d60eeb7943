"""DEP as the paper has it, one individual at a time. Start at ``algorithm``.

===============  ==============================================
``algorithm``    Algorithm 2, the main loop
``liu_reeves``   the first member, by the heuristic LR(n/m)
``randbs``       Algorithm 1, the randomised bubble sort
``mutation``     equation 5, and jDE's choice of F
``crossover``    TPII
``selection``    equation 6
``restart``      the first population, and each later one
``local_search`` what is done to the best member at a restart
``settings``     the parameters that a user can change
===============  ==============================================

A decorator only says how numba compiles a function, and can be read past. ``stream`` is the source of random
numbers, and ``budget`` counts the evaluations and remembers the best order.

``fast`` does the same for a whole population at once, and is what ``deplib.dep`` runs. It is tested against this code.
"""
