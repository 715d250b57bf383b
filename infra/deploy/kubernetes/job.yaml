# The live job, for Flink's Kubernetes operator.
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: myolake-job
spec:
  image: myolake-flink:0.1.0
  flinkVersion: v2_1
  serviceAccount: flink
  flinkConfiguration:
    taskmanager.numberOfTaskSlots: "2"
    state.backend.type: rocksdb
    env.java.opts.taskmanager: --add-modules=jdk.incubator.vector
    execution.checkpointing.interval: 60 s
    execution.checkpointing.incremental: "true"
    # Gives checkpoints and savepoints checksums, and refuses to start from a damaged one.
    execution.checkpointing.storage: io.myolake.infra.internal.ChecksummedStorage
    execution.checkpointing.dir: s3://my-study/checkpoints
    execution.checkpointing.savepoint-dir: s3://my-study/savepoints
    high-availability.type: kubernetes
    high-availability.storageDir: s3://my-study/high-availability
  jobManager:
    resource: {cpu: 1, memory: 2048m}
  taskManager:
    resource: {cpu: 2, memory: 4096m}
  job:
    jarURI: local:///opt/myolake/myolake-job.jar
    args: [--settings, /etc/myolake/settings.yaml]
    parallelism: 4
    upgradeMode: savepoint
    # The source's state is left behind when Kafka is a new cluster, or kafka.generation is raised.
    allowNonRestoredState: true
    state: running
  podTemplate:
    spec:
      containers:
        - name: flink-main-container
          env:
            - {name: ENABLE_BUILT_IN_PLUGINS, value: flink-s3-fs-presto-2.1.3.jar}
            - name: AWS_ACCESS_KEY_ID
              valueFrom: {secretKeyRef: {name: myolake, key: s3-id}}
            - name: AWS_SECRET_ACCESS_KEY
              valueFrom: {secretKeyRef: {name: myolake, key: s3-key}}
          volumeMounts:
            - {name: settings, mountPath: /etc/myolake, readOnly: true}
      volumes:
        - name: settings
          projected:
            sources:
              - configMap: {name: myolake}
              - secret:
                  name: myolake
                  items:
                    - {key: kafka, path: secrets/kafka}
                    - {key: catalog, path: secrets/catalog}
                    - {key: http, path: secrets/http}
                    - {key: s3-id, path: secrets/s3-id}
                    - {key: s3-key, path: secrets/s3-key}
