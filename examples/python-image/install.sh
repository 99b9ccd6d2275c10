#!/bin/sh
# install.sh FOLDER: puts the agent's packages there.
set -eu
install="${PIP:-pip} install --quiet --disable-pip-version-check"
$install --target "$1" --requirement "$(dirname "$0")/requirements.txt"

# The distro only starts the SDK. This release pins older packages than those above, so it goes in without them.
$install --target "$1.distro" --no-deps opentelemetry-distro==0.66b3
cp -R "$1.distro/." "$1"
rm -r "$1.distro"
chmod -R a+rX "$1"
