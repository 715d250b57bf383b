# Kafka, PostgreSQL, Flink and the service on one machine. Only 127.0.0.1 reaches them.
#   mkdir -m 700 secrets && for name in catalog http; do openssl rand -hex 24 >secrets/$name; done
#   docker compose up --build
name: myolake

x-flink: &flink
  build: {context: ../.., dockerfile: infra/deploy/Dockerfile, target: flink}
  image: myolake-flink
  restart: unless-stopped
  volumes: ["data:/data"]
  environment:
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      taskmanager.numberOfTaskSlots: 2
      taskmanager.memory.process.size: 2g
      env.java.opts.taskmanager: --add-modules=jdk.incubator.vector

services:
  kafka:
    image: apache/kafka:4.2.2
    restart: unless-stopped
    # The image gives every cluster the same id, so a new volume would pass for the old one.
    command:
      - bash
      - -c
      - >-
        CLUSTER_ID=$$(grep -s '^cluster.id=' "$$KAFKA_LOG_DIRS/meta.properties" | cut -d= -f2);
        export CLUSTER_ID=$${CLUSTER_ID:-$$(/opt/kafka/bin/kafka-storage.sh random-uuid)};
        exec /etc/kafka/docker/run
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:19092,AGENTS://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,AGENTS://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,AGENTS:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_NUM_PARTITIONS: "4"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_LOG_RETENTION_HOURS: "720"
      # With no replica, only the disk makes an acknowledged frame safe from a power cut.
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: "1"

  postgres:
    image: postgres:17
    restart: unless-stopped
    volumes: ["postgres:/var/lib/postgresql/data"]
    secrets: [catalog]
    environment:
      POSTGRES_USER: myolake
      POSTGRES_PASSWORD_FILE: /run/secrets/catalog
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, myolake]
      interval: 5s

  jobmanager:
    <<: *flink
    command: jobmanager

  taskmanager:
    <<: *flink
    command: taskmanager
    scale: 2

  myolake:
    build: {context: ../.., dockerfile: infra/deploy/Dockerfile, target: myolake}
    image: myolake
    restart: unless-stopped
    # It stops before what it depends on, and needs the time for a savepoint.
    stop_grace_period: 5m
    depends_on:
      kafka: {condition: service_started}
      postgres: {condition: service_healthy}
      jobmanager: {condition: service_started}
      taskmanager: {condition: service_started}
    ports: ["127.0.0.1:8750:8750"]
    volumes: ["data:/data"]
    secrets: [catalog, http]
    environment:
      MYOLAKE_KAFKA_SERVERS: kafka:19092
      MYOLAKE_CATALOG_URI: jdbc:postgresql://postgres/myolake
      MYOLAKE_CATALOG_USER: myolake
      MYOLAKE_CATALOG_PASSWORD_FILE: /run/secrets/catalog
      MYOLAKE_CATALOG_WAREHOUSE: /data/warehouse
      MYOLAKE_FLINK_URL: http://jobmanager:8081
      MYOLAKE_FLINK_STATE: /data/state
      MYOLAKE_FLINK_PARALLELISM: "4"
      MYOLAKE_HTTP_LISTEN: 0.0.0.0:8750
      MYOLAKE_HTTP_TOKEN_FILE: /run/secrets/http

secrets:
  catalog: {file: secrets/catalog}
  http: {file: secrets/http}

volumes:
  data: {}
  kafka: {}
  postgres: {}
