name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    # The tests use Debian's Chromium, Prometheus and kcat. Ubuntu has Chromium only as a snap.
    container: debian:bookworm
    steps:
      - name: Install what checkout and .NET need
        run: apt-get update && apt-get install -y --no-install-recommends ca-certificates curl git libicu72 libssl3
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: .ci/run

  image:
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: docker build --tag svstream .
      - run: docker compose --file deploy/compose.yaml config --quiet
      - name: Run the demo in the image until it is healthy
        run: |
          docker run --detach --name demo --read-only --tmpfs /tmp svstream demo
          timeout 60 bash -c 'until docker exec demo bash /app/healthcheck.sh; do sleep 1; done'
