# A Python agent that can read a declarativeConfig. Put the image's name into spec.python.image.
# Some packages hold compiled code, so build on the Python version and C library that your applications run on:
#   docker build --build-arg BASE=python:3.13-slim -t python-agent:1 examples/python-image
ARG BASE=python:3.13-slim
FROM $BASE
COPY install.sh requirements.txt older.txt /tmp/
# The operator copies the first folder into the pod, or the second for a pod that is annotated with musl.
RUN PIP_NO_CACHE_DIR=1 sh /tmp/install.sh /autoinstrumentation && ln -s /autoinstrumentation /autoinstrumentation-musl
