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
      - file: chapters/15_experiments.ipynb
      - file: chapters/16_ideas.ipynb
      - file: chapters/17_rivals.ipynb
      - file: chapters/18_other_generators.ipynb
      - file: chapters/19_text_and_program.ipynb
      - file: chapters/20_statistics.ipynb
  - caption: In practice
    numbered: 1
    chapters:
      - file: chapters/21_your_jobs.ipynb
      - file: chapters/22_beam_search.ipynb
      - file: chapters/23_solver.ipynb
      - file: chapters/24_your_own_idea.ipynb
  - caption: Conclusion
    numbered: 1
    chapters:
      - file: chapters/25_conclusion.ipynb
  - caption: Appendices
    chapters:
      - file: chapters/appendix_records.ipynb
      - file: chapters/appendix_speed.ipynb
      - file: chapters/reference/class.md
      - file: chapters/reference/choices.md
      - file: chapters/reference/map.md
      - file: chapters/reference/notation.md
      - file: chapters/reference/files.md
      - file: chapters/reference/runs.md
      - file: chapters/reference/studies.md
      - file: chapters/reference/commands.md
      - file: chapters/reference/api.md
      - file: chapters/reference/development.md
      - file: chapters/reference/bibliography.md
