# From the repository's root: docker build -f infra/Dockerfile --target cuda -t sleepgate-runner:cuda .
ARG NODE_IMAGE=node:24-bookworm-slim
# ONNX Runtime's provider is built for CUDA 13 and cuDNN 9, though its npm package still calls it "cuda12".
ARG CUDA_IMAGE=nvidia/cuda:13.0.2-cudnn-runtime-ubuntu24.04

FROM ${NODE_IMAGE} AS prune
WORKDIR /repo
COPY . .
RUN npx --yes "turbo@$(node -p "require('./package-lock.json').packages['node_modules/turbo'].version")" \
    prune @sleepgate/cli --docker

# Node runs the TypeScript as it is, so nothing is built. A runner needs neither wrangler nor a second Node.
FROM ${NODE_IMAGE} AS install
WORKDIR /app
COPY --from=prune /repo/out/json .
RUN npm pkg delete scripts dependencies.wrangler dependencies.node \
    && npm ci --omit=dev --ignore-scripts \
    && rm -rf node_modules/onnxruntime-node/bin/*/darwin node_modules/onnxruntime-node/bin/*/win32 \
    && mkdir ../data
COPY --from=prune /repo/out/full/packages packages
COPY --from=prune /repo/out/full/apps apps
COPY LICENSE .

FROM install AS install-cuda
RUN ONNXRUNTIME_NODE_INSTALL=true node node_modules/onnxruntime-node/script/install.js

FROM ${CUDA_IMAGE} AS cuda
COPY --from=install-cuda /usr/local/bin/node /usr/local/bin/node
COPY --from=install-cuda /app /app
COPY --from=install-cuda --chown=1000:1000 /data /data
# If this fails, the provider was built for another CUDA: choose CUDA_IMAGE to match. The host brings the driver's libcuda.
RUN ldd /app/node_modules/onnxruntime-node/bin/*/linux/x64/libonnxruntime_providers_cuda.so > /tmp/libraries \
    && ! grep -v 'libcuda\.so' /tmp/libraries | grep 'not found'
ENV SLEEPGATE_HOME=/data SLEEPGATE_METRICS_HOST=0.0.0.0 SLEEPGATE_METRICS_PORT=9464
WORKDIR /app
USER 1000:1000
VOLUME /data
EXPOSE 9464
HEALTHCHECK --start-period=10m CMD ["node", "apps/gpu-runner/src/healthcheck.ts"]
ENTRYPOINT ["node", "apps/cli/src/main.ts"]
CMD ["runner", "--device", "cuda"]

FROM ${NODE_IMAGE} AS cpu
COPY --from=install /app /app
COPY --from=install --chown=1000:1000 /data /data
ENV SLEEPGATE_HOME=/data SLEEPGATE_METRICS_HOST=0.0.0.0 SLEEPGATE_METRICS_PORT=9464
WORKDIR /app
USER 1000:1000
VOLUME /data
EXPOSE 9464
HEALTHCHECK --start-period=10m CMD ["node", "apps/gpu-runner/src/healthcheck.ts"]
ENTRYPOINT ["node", "apps/cli/src/main.ts"]
CMD ["runner", "--device", "cpu"]
