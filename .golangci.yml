version: "2"
linters:
  default: standard
  settings:
    staticcheck:
      # avo is meant to be imported this way, so that generators read like assembly.
      dot-import-whitelist:
        - github.com/mmcloughlin/avo/build
        - github.com/mmcloughlin/avo/operand
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
