# Give the folder of the programs, and the flags that they were compiled with, as args: [-o, oracles/].
# Set files to the formulas' pattern if it is another, or if only some formulas have programs.
- id: qsmtc-check
  name: oracles are up to date
  description: Fails if a committed OpenQASM program is not what its formula compiles to.
  language: golang
  entry: qsmtc --check
  files: \.(smt2|cnf)$
  require_serial: true

- id: qsmtc
  name: compile oracles
  description: Compiles and verifies each changed formula, and writes its OpenQASM program.
  language: golang
  entry: qsmtc
  files: \.(smt2|cnf)$
  require_serial: true
