#!/usr/bin/env bash
# Puts the Java agents, the Python SDK and the example images' packages into .cache/sdks. Needs a JDK, Maven and Python 3.
# Its arguments are more versions of the Java agent.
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

# What the agents' images hold: the operator's default for Java, and the examples for Python and Node.
for version in 2.30.0 "$@"; do
  [[ -f $out/opentelemetry-javaagent-$version.jar ]] ||
    mvn --batch-mode --quiet dependency:copy -Dartifact="io.opentelemetry.javaagent:opentelemetry-javaagent:$version" -DoutputDirectory="$out"
done
for image in python-image node-image; do
  recipe=$(cat "examples/$image"/*)
  [[ -f $out/$image.recipe && $recipe == "$(cat "$out/$image.recipe")" ]] && continue
  rm -rf "${out:?}/$image"*
  PIP=$out/python/bin/pip sh "examples/$image/install.sh" "$out/$image"
  echo "$recipe" > "$out/$image.recipe"
done

# The probe's application: as it is, and once more against the renamed copy of the API that the agent has inside.
python3 -m venv --without-pip "$out/bare-python"
javac -cp "$out/opentelemetry-api.jar:$out/opentelemetry-context.jar" -d "$out" probe/apps/Work.java
mkdir -p "$out/batch"
sed 's/import io\.opentelemetry\./import io.opentelemetry.javaagent.shaded.io.opentelemetry./' probe/apps/Work.java > "$out/batch/Work.java"
javac -cp "$out/opentelemetry-javaagent-2.30.0.jar" -d "$out/batch" "$out/batch/Work.java" probe/apps/Batch.java
