apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: svstream
spec:
  maxUnavailable: 1
  # While the brokers are down no pod is ready, and that must not stop a node from being drained.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: svstream
