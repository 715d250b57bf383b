# Put in your own addresses, here and in job.yaml, and make the secret:
#   kubectl create secret generic myolake --from-file=kafka --from-file=catalog --from-file=http \
#     --from-file=s3-id --from-file=s3-key
apiVersion: v1
kind: ConfigMap
metadata:
  name: myolake
data:
  settings.yaml: |
    version: 1
    kafka:
      servers: kafka.example:9093
      user: myolake
      password: {file: secrets/kafka}
    catalog:
      uri: jdbc:postgresql://postgres.example/myolake?sslmode=require
      user: myolake
      password: {file: secrets/catalog}
      warehouse: s3://my-study/warehouse
    s3:
      access-key: {file: secrets/s3-id}
      secret-key: {file: secrets/s3-key}
    flink:
      url: http://myolake-job-rest:8081
      submit: false
    http:
      listen: 0.0.0.0:8750
      token: {file: secrets/http}
