name: rngaudit
description: Test a random number generator, and fail on a flaw or on a regression from a baseline.
branding:
  icon: shuffle
  color: blue

inputs:
  source:
    description: An engine, a file, exec:COMMAND, plugin:LIBRARY or HEADER:TYPE.
    required: true
  battery:
    description: A battery's name or file. The default is the baseline's, or else quick.
  seed:
    description: The generator's seed.
  baseline:
    description: A saved JSON result. With one, only a regression fails the step.
  same-stream:
    description: Set to true to fail also if the values differ from the baseline's.
    default: "false"
  allow:
    description: Tests whose failures are accepted, with commas.
  options:
    description: More options for rngaudit test, separated by spaces or lines.
  reports:
    description: The folder for report.json, report.html, report.xml and report.md.
    default: rngaudit-reports
  program:
    description: An installed rngaudit. Without one, the action builds and caches it, on Debian or Ubuntu.

outputs:
  verdict:
    description: One of pass, suspect, fail, incomplete and error.
    value: ${{ steps.audit.outputs.verdict }}

runs:
  using: composite
  steps:
    - id: prepare
      if: inputs.program == ''
      shell: bash
      run: '"$GITHUB_ACTION_PATH/scripts/github-action-build" key'
    - id: restore
      if: inputs.program == ''
      uses: actions/cache/restore@v5
      with:
        path: ${{ steps.prepare.outputs.program }}
        key: ${{ steps.prepare.outputs.key }}
    - if: inputs.program == '' && steps.restore.outputs.cache-hit != 'true'
      shell: bash
      run: '"$GITHUB_ACTION_PATH/scripts/github-action-build" build'
    # Saved at once: actions/cache would save nothing after a failed audit.
    - if: inputs.program == '' && steps.restore.outputs.cache-hit != 'true'
      uses: actions/cache/save@v5
      with:
        path: ${{ steps.prepare.outputs.program }}
        key: ${{ steps.prepare.outputs.key }}
    - id: audit
      shell: bash
      # Inputs travel as variables, so that the shell never reads them as code.
      env:
        INPUT_SOURCE: ${{ inputs.source }}
        INPUT_BATTERY: ${{ inputs.battery }}
        INPUT_SEED: ${{ inputs.seed }}
        INPUT_BASELINE: ${{ inputs.baseline }}
        INPUT_SAME_STREAM: ${{ inputs.same-stream }}
        INPUT_ALLOW: ${{ inputs.allow }}
        INPUT_OPTIONS: ${{ inputs.options }}
        INPUT_REPORTS: ${{ inputs.reports }}
        INPUT_PROGRAM: ${{ inputs.program || steps.prepare.outputs.program }}
      run: '"$GITHUB_ACTION_PATH/scripts/github-action"'
