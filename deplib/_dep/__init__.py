"""DEP, twice.

``plain`` is the algorithm as the paper has it, in one file. Start there. ``fast`` does the same for a whole population
at once, is what ``deplib.dep`` runs, and is tested against ``plain``. ``settings`` holds what a user can change.
"""
