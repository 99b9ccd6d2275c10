# The image of the webhooks. Its context is a folder that `otel-crdgen generate --out DIR --package` has made:
#   docker build -t otel-crdgen:0.2.0 DIR
FROM node:26-slim
WORKDIR /app
COPY package.json ./
COPY dist ./dist
USER 1000
ENTRYPOINT ["node", "/app/dist/cli/standalone.js"]
