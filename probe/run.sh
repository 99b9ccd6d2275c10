#!/usr/bin/env bash
# Installs every agent that probe/agents.ts names, and measures them. The bundle is two folders deep, as dist/'s are.
set -euo pipefail
cd "$(dirname "$0")/.."
bash test/sdks/install.sh $(grep -oE '\b2\.[0-9]+\.[0-9]+' probe/agents.ts)
npx esbuild probe/main.ts --bundle --platform=node --format=esm --packages=external --log-level=error --outfile=.cache/probe/main.js
node .cache/probe/main.js "$@"
