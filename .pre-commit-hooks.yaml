# Both hooks get all files in one call, so that the files of a library are checked together.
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
