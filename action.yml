name: lintex
description: Checks textures, with SARIF for code scanning, and converts them through a cache.

inputs:
  inputs:
    description: Images, folders and models, one on each line.
    required: true
  output:
    description: The folder to convert into. Without it, the inputs are only checked.
    default: ''
  options:
    description: More arguments for `lintex convert`. Quotes keep spaces together, and nothing is expanded.
    default: ''
  check:
    description: Whether to run `lintex check` first, as true or false.
    default: 'true'
  check-options:
    description: More arguments for `lintex check`, such as --strict.
    default: ''
  upload-sarif:
    description: Whether to hand the findings to code scanning, which needs the permission to write security-events.
    default: 'false'
  cache:
    description: Whether to keep finished outputs between runs, as true or false.
    default: 'true'
  cache-size:
    description: The most that the cache keeps.
    default: 2G
  name:
    description: Sets this use's cache and findings apart from those of others, as in a matrix.
    default: textures
  program:
    description: The lintex to run. By default it is the one on the PATH, or else it is built, on Linux, and cached.
    default: ''

outputs:
  sarif:
    description: The file with the findings of the check.
    value: ${{ steps.check.outputs.sarif }}
  report:
    description: The file with the JSON report of the conversion.
    value: ${{ steps.convert.outputs.report }}

# Inputs reach the shell only as variables, so they stay text.
runs:
  using: composite
  steps:
    - id: start
      shell: bash
      run: '"$GITHUB_ACTION_PATH/scripts/action.sh" start'
      env:
        INPUT_PROGRAM: ${{ inputs.program }}
        INPUT_CHECK: ${{ inputs.check }}
        INPUT_CACHE: ${{ inputs.cache }}
        INPUT_UPLOAD_SARIF: ${{ inputs.upload-sarif }}
        INPUT_NAME: ${{ inputs.name }}

    - id: restore-program
      if: steps.start.outputs.program-key != ''
      uses: actions/cache/restore@v4
      with:
        path: ${{ steps.start.outputs.program-folder }}
        key: ${{ steps.start.outputs.program-key }}

    - id: build
      if: steps.start.outputs.program-key != '' && steps.restore-program.outputs.cache-hit != 'true'
      shell: bash
      run: '"$GITHUB_ACTION_PATH/scripts/action.sh" build'

    - if: steps.build.outcome == 'success'
      uses: actions/cache/save@v4
      with:
        path: ${{ steps.start.outputs.program-folder }}
        key: ${{ steps.start.outputs.program-key }}

    - id: check
      if: inputs.check == 'true'
      shell: bash
      run: '"$GITHUB_ACTION_PATH/scripts/action.sh" check'
      env:
        FOUND_LINTEX: ${{ steps.start.outputs.program }}
        INPUT_INPUTS: ${{ inputs.inputs }}
        INPUT_OPTIONS: ${{ inputs.check-options }}

    - if: ${{ !cancelled() && inputs.upload-sarif == 'true' && steps.check.outputs.sarif != '' }}
      uses: github/codeql-action/upload-sarif@v4
      with:
        sarif_file: ${{ steps.check.outputs.sarif }}
        category: lintex-${{ inputs.name }}

    - id: restore
      if: inputs.output != '' && inputs.cache == 'true'
      uses: actions/cache/restore@v4
      with:
        path: ${{ steps.start.outputs.cache-folder }}
        key: ${{ steps.start.outputs.cache-prefix }}
        restore-keys: ${{ steps.start.outputs.cache-prefix }}

    - id: convert
      if: inputs.output != ''
      shell: bash
      run: '"$GITHUB_ACTION_PATH/scripts/action.sh" convert'
      env:
        FOUND_LINTEX: ${{ steps.start.outputs.program }}
        INPUT_INPUTS: ${{ inputs.inputs }}
        INPUT_OUTPUT: ${{ inputs.output }}
        INPUT_OPTIONS: ${{ inputs.options }}
        INPUT_CACHE: ${{ inputs.cache }}
        INPUT_CACHE_SIZE: ${{ inputs.cache-size }}
        INPUT_NAME: ${{ inputs.name }}

    - if: ${{ !cancelled() && steps.convert.outputs.cache-key != '' && steps.convert.outputs.cache-key != steps.restore.outputs.cache-matched-key }}
      uses: actions/cache/save@v4
      with:
        path: ${{ steps.start.outputs.cache-folder }}
        key: ${{ steps.convert.outputs.cache-key }}
