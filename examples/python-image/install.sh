#!/bin/sh
# install.sh FOLDER: puts the agent's packages there.
set -eu
install="${PIP:-pip} install --quiet --disable-pip-version-check"
$install --target "$1" --requirement "$(dirname "$0")/requirements.txt"
$install --target "$1.older" --no-deps --requirement "$(dirname "$0")/older.txt"
cp -R "$1.older/." "$1"
rm -r "$1.older"
chmod -R a+rX "$1"
