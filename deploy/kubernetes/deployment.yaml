apiVersion: apps/v1
kind: Deployment
metadata:
  name: svstream
  labels:
    app.kubernetes.io/name: svstream
spec:
  replicas: 2
  strategy:
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: svstream
  template:
    metadata:
      labels:
        app.kubernetes.io/name: svstream
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9464"
    spec:
      # Otherwise the Service of the same name would add variables such as SVSTREAM_PORT.
      enableServiceLinks: false
      automountServiceAccountToken: false
      # A stop waits up to 20 seconds for the brokers to take the state, and then leaves the group.
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: svstream
      containers:
        - name: svstream
          image: svstream
          args: [serve, --config, /etc/svstream/settings.json]
          envFrom:
            # For SVSTREAM_KAFKA_SASL_PASSWORD, SVSTREAM_TOKEN and the like.
            - secretRef:
                name: svstream
                optional: true
          ports:
            - name: http
              containerPort: 9464
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            # Enough for the 10,000 symbols of settings.json. A CPU limit would only delay the fits.
            requests: { cpu: "1", memory: 2Gi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - { name: settings, mountPath: /etc/svstream, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: settings
          configMap:
            name: svstream
        - name: tmp
          emptyDir: {}
