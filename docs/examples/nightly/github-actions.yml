# For .github/workflows/ of a repository that holds pilot.toml and the public certificates.
# The variable AS4CERT_SOURCE says what pip is to install: a wheel, or a git URL with a tag.
# The secrets are the tester's PKCS#12 file in Base64, and its password.
name: AS4 conformance
on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:
concurrency: as4cert-pilot
permissions:
  contents: read
jobs:
  certify:
    runs-on: ubuntu-latest
    timeout-minutes: 70
    env:
      TESTER_PASSWORD: ${{ secrets.TESTER_PASSWORD }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: pip install "$SOURCE"
        env:
          SOURCE: ${{ vars.AS4CERT_SOURCE }}
      - run: as4cert install-allure
      - run: echo "$KEYS" | base64 --decode > tester.p12
        env:
          KEYS: ${{ secrets.TESTER_P12 }}
      # The report that is replaced hands on its trend.
      - uses: actions/cache/restore@v4
        with:
          path: report
          key: as4cert-${{ github.run_id }}
          restore-keys: as4cert-
      - run: as4cert run pilot.toml --out report --deadline 3600 --no-payloads
      - if: always()
        run: cat report/summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/cache/save@v4
        with:
          path: report
          key: as4cert-${{ github.run_id }}
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: as4cert-report
          path: report
