# From the top of the repository: npm pack && docker build -t otel-crdgen:0.1.0 -f examples/webhook/Dockerfile .
FROM node:20-slim
COPY otel-crdgen-*.tgz /tmp/
RUN npm install --global /tmp/otel-crdgen-*.tgz
USER 1000
ENTRYPOINT ["otel-crdgen"]
