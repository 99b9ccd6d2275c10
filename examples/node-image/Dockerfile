# A Node.js agent that can read a declarativeConfig. Put the image's name into spec.nodejs.image.
#   docker build -t node-agent:1 examples/node-image
# Its packages are the last that run on Node 18 and 20 too. They hold no compiled code, so the base does not matter.
FROM node:22-slim
COPY install.sh package.json autoinstrumentation.js /tmp/agent/
# The operator copies this folder into the pod.
RUN sh /tmp/agent/install.sh /autoinstrumentation
