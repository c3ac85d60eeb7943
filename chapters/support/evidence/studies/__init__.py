"""The studies that `reference/studies.md` plans.

`traces` and `lineages` make the measures from inside a run, and `descents` reads those.
`rules` judges the paper's ideas, and `table_search` the guesses at what made Table 1.
"""
