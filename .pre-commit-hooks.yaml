- id: offprint-check
  name: Check metadata records
  description: Fails if a record breaks its profile. Set `files` to where your records are.
  entry: offprint check
  language: rust
  files: \.(dctext|xml)$
  require_serial: true

- id: offprint-fix
  name: Fix metadata records
  description: Applies the safe fixes in place. Set `files` to where your records are.
  entry: offprint fix
  language: rust
  files: \.(dctext|xml)$
  require_serial: true
