#!/bin/sh
# install.sh FOLDER: puts the agent and its packages there.
set -eu
mkdir -p "$1"
cp "$(dirname "$0")/package.json" "$(dirname "$0")/autoinstrumentation.js" "$1"
npm install --prefix "$1" --ignore-scripts --no-audit --no-fund --no-package-lock --loglevel error
chmod -R a+rX "$1"
