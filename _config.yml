title: Differential Evolution for Permutations
author: the deplib contributors
copyright: "2026"
only_build_toc_files: true
# Each chapter's .md is the twin of its notebook. The reference pages are one folder down.
exclude_patterns: ["chapters/*.md", ".*", "build", "README.md"]

execute:
  execute_notebooks: force
  timeout: 300
  stderr_output: error

bibtex_bibfiles: [chapters/reference/references.bib]

parse:
  myst_enable_extensions: [dollarmath, colon_fence]

sphinx:
  local_extensions:
    cores: chapters/_site
    instance_pages: chapters/_site
    publishing: chapters/_site
  config:
    # Listed in full to leave out sphinx_thebe, whose script raises an error on every page.
    extensions:
      - cores
      - instance_pages
      - jupyter_book
      - myst_nb
      - publishing
      - sphinx_book_theme
      - sphinx_comments
      - sphinx_copybutton
      - sphinx_design
      - sphinx_external_toc
      - sphinx_togglebutton
      - sphinx.ext.autodoc
      - sphinx.ext.napoleon
      - sphinx-mathjax-offline
      - sphinxarg.ext
      - sphinxcontrib.bibtex
    autodoc_typehints: none
    autodoc_member_order: bysource
    # These two keep names that share a description on one line.
    napoleon_use_param: false
    napoleon_custom_sections: [[Attributes, params_style]]
    bibtex_reference_style: author_year
    html_static_path: [chapters/_static]
    html_css_files: [book.css, print.css]
    html_js_files: [book.js]
    html_theme_options:
      use_download_button: true
      home_page_in_toc: true
      navbar_persistent: []  # Or the page has two search fields.
    nb_merge_streams: true
    nb_execution_show_tb: true
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide
    smartquotes_action: qe  # Leave the dashes of command-line flags alone.
