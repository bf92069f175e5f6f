apiVersion: v1
kind: Service
metadata:
  name: svstream
  labels:
    app.kubernetes.io/name: svstream
spec:
  # Headless, as each pod shows only its own partitions: the name resolves to all of them, for Prometheus to scrape.
  clusterIP: None
  # A pod that has lost its brokers is the one whose metrics matter most.
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: svstream
  ports:
    - name: http
      port: 9464
      targetPort: http
