format: jb-book
root: book/welcome
parts:
  - caption: The course
    chapters:
      - file: notebooks/00_primer
      - file: notebooks/01_array
      - file: notebooks/02_paraboloid
      - file: notebooks/03_mesh
      - file: notebooks/04_focal
      - file: notebooks/05_cassegrain
      - file: notebooks/06_monopoles
  - caption: Reference
    chapters:
      - file: book/bibliography
  - caption: Manual
    chapters:
      - file: book/manual/install
      - file: book/manual/teaching
      - file: book/manual/assignments
      - file: book/manual/library
      - file: book/manual/sliders
      - file: book/manual/exercises
      - file: book/manual/site
      - file: book/manual/testing
