#!/usr/bin/env bash
# Runs a command on the newest Node LTS, which the npm package `node` brings. The Dockerfile names the same one.
set -euo pipefail
cd "$(dirname "$0")/../.."
major=$(sed -n 's/^FROM node:\([0-9]*\).*/\1/p' examples/webhook/Dockerfile)
npm install --prefix .cache/node --no-save --no-audit --no-fund "node@$major" >&2
export PATH=$PWD/.cache/node/node_modules/.bin:$PATH
[[ $(node --version) == v$major.* ]]
exec "$@"
