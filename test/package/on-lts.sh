#!/usr/bin/env bash
# Runs the package tests on the newest Node LTS, which the npm package `node` brings. The Dockerfile names the same one.
set -euo pipefail
cd "$(dirname "$0")/../.."
major=$(sed -n 's/^FROM node:\([0-9]*\).*/\1/p' examples/webhook/Dockerfile)
npm install --prefix .cache/node --no-save --no-audit --no-fund "node@$major"
export PATH=$PWD/.cache/node/node_modules/.bin:$PATH
[[ $(node --version) == v$major.* ]]
npm run test:package
