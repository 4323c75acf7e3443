# Each hook gets all files in one call, so that a program is checked once.
- id: fencelint
  name: fencelint
  description: Find missing memory fences on x86.
  entry: fencelint check --quiet --skip-unrelated
  language: rust
  files: (?i)\.(tso|litmus|txt|ll|rs|[ch]|cc|hh|[ch]pp|[ch]xx|[ch]\+\+)$
  require_serial: true

- id: fencelint-system
  name: fencelint
  description: Find missing memory fences on x86, with the fencelint that is on the PATH.
  entry: fencelint check --quiet --skip-unrelated
  language: system
  files: (?i)\.(tso|litmus|txt|ll|rs|[ch]|cc|hh|[ch]pp|[ch]xx|[ch]\+\+)$
  require_serial: true

- id: fencelint-new
  name: fencelint
  description: Find the missing memory fences on x86 that the last commit did not have.
  entry: fencelint check --quiet --skip-unrelated --since HEAD
  language: rust
  files: (?i)\.(tso|litmus|txt|ll|rs|[ch]|cc|hh|[ch]pp|[ch]xx|[ch]\+\+)$
  require_serial: true
