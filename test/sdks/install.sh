#!/usr/bin/env bash
# Puts the Java agent and the Python SDK into .cache/sdks. Needs a JDK, Maven and Python 3.
set -euo pipefail
cd "$(dirname "$0")/../.."
out=.cache/sdks

for artifact in io.opentelemetry.javaagent:opentelemetry-javaagent:2.34.0 \
  io.opentelemetry:opentelemetry-{api,context}:1.50.0; do
  mvn --batch-mode --quiet dependency:copy -Dartifact="$artifact" -DoutputDirectory="$out" -Dmdep.stripVersion -Dmdep.overWriteReleases
done
javac -cp "$out/opentelemetry-api.jar:$out/opentelemetry-context.jar" -d "$out" test/sdks/apps/*.java

python3 -m venv "$out/python"
"$out/python/bin/pip" install --quiet --disable-pip-version-check --requirement test/sdks/apps/requirements.txt

# What the agents' images hold: the operator's default for Java, and the example for Python.
mvn --batch-mode --quiet dependency:copy -Dartifact=io.opentelemetry.javaagent:opentelemetry-javaagent:2.30.0 -DoutputDirectory="$out"
recipe=$(cat examples/python-image/{install.sh,requirements.txt})
if [[ ! -f $out/python-image.recipe || $recipe != "$(cat "$out/python-image.recipe")" ]]; then
  rm -rf "$out"/python-image*
  PIP=$out/python/bin/pip sh examples/python-image/install.sh "$out/python-image"
  echo "$recipe" > "$out/python-image.recipe"
fi
