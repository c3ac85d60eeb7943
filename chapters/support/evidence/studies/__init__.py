"""The studies that `reference/studies.md` plans.

`plans` lists their runs and loads them, `traces` and `lineages` make the measures from inside a run, and
`descents` reads those.
`rules` judges the paper's ideas, and `table_search` the variants that may have made Table 1.
"""
