# One coordinator and 99 workers. WORKERS=3 gives a small cluster. See docs/operations.md.

x-node: &node
  # The images are built here, and are in no registry.
  pull_policy: never
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 20s
  logging:
    options: { max-size: 5m, max-file: "2" }

x-build: &build
  context: ..
  dockerfile: deploy/Dockerfile
  args:
    SDK_IMAGE: ${SDK_IMAGE:-mcr.microsoft.com/dotnet/sdk:10.0}
    RUNTIME_IMAGE: ${RUNTIME_IMAGE:-mcr.microsoft.com/dotnet/aspnet:10.0}

services:
  coordinator:
    <<: *node
    image: dmlc-coordinator
    build: *build
    command: coordinator --host coordinator --bind 0.0.0.0 --port 4053 --http-port 8080 --data /data --config /app/config/crowded.conf
    ports: ["127.0.0.1:${HTTP_PORT:-8080}:8080"]
    volumes: ["data:/data"]
    tmpfs: [/tmp]
    # When all compete for the cores, the one that all wait for goes first.
    cpu_shares: 16384
    healthcheck:
      test: [CMD, dmlc, status, --cluster, "http://127.0.0.1:8080", --token-file, /data/token]
      interval: 30s
      timeout: 30s
      start_period: 120s
    deploy:
      resources:
        limits: { memory: "${COORDINATOR_MEMORY:-3g}" }

  worker:
    <<: *node
    image: dmlc-worker
    build: *build
    command: worker --join coordinator:4053 --host auto --threads ${WORKER_THREADS:-1} --health-file /tmp/healthy --config /app/config/crowded.conf
    depends_on: [coordinator]
    # Scratch files, for a share of the text that exceeds a worker's memory.
    volumes: ["scratch:/var/tmp"]
    tmpfs: [/tmp]
    environment:
      # Each runtime would size its pools and heap as if it had the host to itself.
      DOTNET_PROCESSOR_COUNT: ${WORKER_THREADS:-1}
      DOTNET_GCgen0size: "0x400000"
    healthcheck:
      test: [CMD-SHELL, "find /tmp/healthy -mmin -3 | grep -q ."]
      interval: 120s
      timeout: 60s
      start_period: 600s
    deploy:
      replicas: ${WORKERS:-99}
      resources:
        limits: { memory: "${WORKER_MEMORY:-512m}" }

volumes:
  data:
  scratch:
