# Status, metrics and upkeep. Run other commands in its pod: kubectl exec myolake-0 -- myolake verify
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: myolake
spec:
  serviceName: myolake
  replicas: 1
  selector:
    matchLabels: {app: myolake}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        resources: {requests: {storage: 10Gi}}
  template:
    metadata:
      labels: {app: myolake}
    spec:
      enableServiceLinks: false
      terminationGracePeriodSeconds: 300
      securityContext: {runAsNonRoot: true, fsGroup: 9999}
      containers:
        - name: myolake
          image: myolake:0.1.0
          args: [up]
          env:
            - {name: MYOLAKE_SETTINGS, value: /etc/myolake/settings.yaml}
          ports:
            - {name: http, containerPort: 8750}
          # Not /health: a restart mends none of its alerts, and monitors must still get the metrics.
          readinessProbe:
            tcpSocket: {port: http}
          resources:
            requests: {cpu: "1", memory: 4Gi}
            limits: {memory: 4Gi}
          volumeMounts:
            - {name: data, mountPath: /data}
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
---
apiVersion: v1
kind: Service
metadata:
  name: myolake
spec:
  selector: {app: myolake}
  ports:
    - {name: http, port: 8750, targetPort: http}
