name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - uses: mamba-org/setup-micromamba@v2
        with:
          environment-file: .ci/tools.yml
          cache-environment: true
          init-shell: none
      - name: Put the tools on the path
        run: |
          tools="$MAMBA_ROOT_PREFIX/envs/sleepgate-tools/bin"
          echo "$tools" >> "$GITHUB_PATH"
          echo "SLEEPGATE_TOOLS_PYTHON=$tools/python" >> "$GITHUB_ENV"
      - run: npm ci
      - run: npm run lint
      - run: npm run typecheck
      - run: npm test
      - run: npm run test:release
      - run: sudo apt-get update && sudo apt-get install --yes munge nginx-light slurm-client slurmctld slurmd tinyproxy-bin
      - run: npm run test:infra
      # The rest of the conformance suite needs files that are not in the repository.
      - run: npx vitest run --project conformance replicate

  start:
    runs-on: ${{ matrix.system }}
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        system: [macos-latest, windows-latest]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - run: npm start

  images:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        target: [cpu, cuda]
    steps:
      - uses: actions/checkout@v4
      - run: docker build -f infra/Dockerfile --target ${{ matrix.target }} -t sleepgate-runner .
      - run: docker run --rm sleepgate-runner edf synth /tmp/night.edf

  released-weights:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - run: npm run build
      - run: npm run -s sleepgate -- model pull
      - run: npm run -s sleepgate -- model verify
