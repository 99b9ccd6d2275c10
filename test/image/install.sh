#!/usr/bin/env bash
# Installs buildah and runc from Debian's packages if they are missing, and the Node that the Dockerfile names from npm.
set -euo pipefail
cd "$(dirname "$0")/../.."
[[ $(id -u) == 0 ]] || { echo "buildah and runc need root here; run this with sudo" >&2; exit 1; }
if ! command -v buildah >/dev/null || ! command -v runc >/dev/null; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends buildah runc
fi
major=$(sed -n 's/^FROM node:\([0-9]*\).*/\1/p' examples/webhook/Dockerfile)
npm install --prefix .cache/node --no-save --no-audit --no-fund "node@$major"
