# Save this as .github/workflows/bump.yaml in a checkout of otel-crdgen. The repository must let Actions open pull requests.
name: Bump the configuration schema
on:
  schedule:
    - cron: "0 6 * * 1"
  workflow_dispatch: {}
permissions:
  contents: write
  pull-requests: write
jobs:
  bump:
    runs-on: ubuntu-latest
    env:
      GH_TOKEN: ${{ github.token }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: lts/*
      - name: Open a pull request if there is a new release
        run: |
          old=$(node -p 'require("./schemas/sources.json").config.tag')
          new=$(gh release view --repo open-telemetry/opentelemetry-configuration --json tagName --jq .tagName)
          branch="bump/config-$new"
          if [ "$old" = "$new" ] || git ls-remote --exit-code origin "$branch"; then exit 0; fi

          npm run build
          # diff exits with 1 for a stable break, which the pull request is there to show.
          npx otel-crdgen diff "$old" "$new" --format markdown > "$RUNNER_TEMP/report.md" || [ $? = 1 ]
          npm run generate -- --config "$new" --allow-breaking

          git switch --create "$branch"
          git add --all
          git -c user.name='github-actions[bot]' -c user.email='github-actions[bot]@users.noreply.github.com' \
            commit --message "Bump the configuration schema to $new"
          git push origin "$branch"
          gh pr create --head "$branch" --title "Bump the configuration schema to $new" --body-file "$RUNNER_TEMP/report.md"
