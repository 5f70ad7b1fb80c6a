site_name: axiomcheck
site_description: Counterexamples and proofs for participatory-budgeting rules and axioms
site_dir: build/site
hooks: [docs/hooks.py]
exclude_docs: |
  *.py
  __pycache__/
not_in_nav: |
  /source/

nav:
  - Start:
      - What it is: index.md
      - start/install.md
      - Tutorial: start/tutorial.md
      - start/verdicts.md
  - How to:
      - how-to/write-a-rule.md
      - how-to/write-an-axiom.md
      - how-to/restrict-a-domain.md
      - how-to/work-in-python.md
      - how-to/audit-a-city.md
      - how-to/compare-axioms.md
      - how-to/certify.md
      - how-to/run-long-searches.md
  - Reference:
      - reference/rules.md
      - reference/axioms.md
      - reference/command-line.md
      - reference/python.md
      - reference/formats.md
      - reference/replay.md
      - reference/tracing.md
  - Why believe it:
      - trust.md
      - theorems.md
  - Internals:
      - internals/architecture.md
      - internals/engines.md
      - internals/cities.md
      - internals/benchmarks.md
  - Reports:
      - The paper's table: reports/table.md
      - The atlas: reports/atlas/table.md
      - Certified cells: reports/certified.md
      - Errata: reports/errata.md
      - Findings: reports/findings.md
      - Published results: reports/literature.md
      - Impossibilities: reports/impossibilities.md
      - Implications: reports/implications.md
      - The paper's experiments: reports/experiments.md

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false  # The theme would fetch its fonts from the network.
  icon:
    logo: material/check-circle-outline
  features: [navigation.sections, navigation.footer, search.highlight, content.code.copy]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
    - media: "(prefers-color-scheme: dark)"
      scheme: slate

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            docstring_section_style: list
            show_bases: false
            show_overloads: false
            members_order: source
            filters: ["!^_"]
            merge_init_into_class: true
            separate_signature: true
            show_signature_annotations: true
            show_attribute_values: false
            line_length: 80
