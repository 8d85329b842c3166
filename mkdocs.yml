# `make docs` builds this, from a copy of the pages that host/manual/site.py gathers.
site_name: gazebox
docs_dir: pages
use_directory_urls: false  # so that a picture's path is the same as in the project
theme:
  name: readthedocs
  highlightjs: false  # it would be fetched from another site
extra_css:
  - docs/site.css
validation:
  omitted_files: warn
  anchors: warn
nav:
  - README.md
  - The patient:
      - docs/patient.md
  - Carers:
      - docs/carer/card.md
      - docs/carer/trouble.md
      - docs/carer/everyday.md
  - Therapists:
      - docs/therapist/who-it-suits.md
      - docs/safety.md
      - docs/therapist/trying.md
      - docs/therapist/words.md
      - docs/therapist/reports.md
      - docs/therapist/recordings.md
      - docs/figures.md
  - Builders:
      - docs/builder/build.md
      - docs/builder/install.md
      - docs/builder/setting-up.md
      - hardware/README.md
      - hardware/parts.md
      - hardware/boards/README.md
      - hardware/cases/README.md
      - hardware/wiring.md
      - hardware/wiring-pico.md
  - Developers:
      - docs/developer/developing.md
      - docs/architecture.md
      - docs/developer/methods.md
      - docs/developer/interfaces.md
      - docs/developer/protocols.md
  - Reference:
      - docs/glossary.md
      - docs/reference/settings.md
      - docs/reference/commands.md
