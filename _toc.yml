format: jb-book
root: chapters/index.ipynb
parts:
  - caption: To begin
    chapters:
      - file: chapters/00_first_run.ipynb
  - caption: The idea
    numbered: 1
    chapters:
      - file: chapters/01_flow_shop.ipynb
      - file: chapters/02_classical_de.ipynb
      - file: chapters/03_group.ipynb
      - file: chapters/04_cayley_graphs.ipynb
      - file: chapters/05_landscape.ipynb
  - caption: The algorithm
    numbered: 1
    chapters:
      - file: chapters/06_randbs.ipynb
      - file: chapters/07_mutation.ipynb
      - file: chapters/08_crossover.ipynb
      - file: chapters/09_selection.ipynb
      - file: chapters/10_restart.ipynb
      - file: chapters/11_liu_reeves.ipynb
      - file: chapters/12_assembled.ipynb
      - file: chapters/13_playground.ipynb
      - file: chapters/14_other_objectives.ipynb
  - caption: The evidence
    numbered: 1
    chapters:
      - file: chapters/15_does_it_hold.ipynb
      - file: chapters/16_which_dep.ipynb
      - file: chapters/17_why_it_works.ipynb
      - file: chapters/18_still_the_best.ipynb
  - caption: In practice
    numbered: 1
    chapters:
      - file: chapters/19_your_jobs.ipynb
      - file: chapters/20_beam_search.ipynb
      - file: chapters/21_solver.ipynb
      - file: chapters/22_your_own_idea.ipynb
  - caption: Conclusion
    numbered: 1
    chapters:
      - file: chapters/23_conclusion.ipynb
  - caption: Appendices
    chapters:
      - file: chapters/appendix_claims.ipynb
      - file: chapters/appendix_versions.ipynb
      - file: chapters/appendix_parts.ipynb
      - file: chapters/appendix_races.ipynb
      - file: chapters/appendix_statistics.ipynb
      - file: chapters/appendix_rivals.ipynb
      - file: chapters/appendix_generators.ipynb
      - file: chapters/appendix_records.ipynb
      - file: chapters/appendix_speed.ipynb
  - caption: Reference
    chapters:
      - file: chapters/reference/class.md
      - file: chapters/reference/choices.md
      - file: chapters/reference/map.md
      - file: chapters/reference/notation.md
      - file: chapters/reference/files.md
      - file: chapters/reference/runs.md
      - file: chapters/reference/commands.md
      - file: chapters/reference/api.md
      - file: chapters/reference/development.md
      - file: chapters/reference/bibliography.md
