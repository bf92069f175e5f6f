apiVersion: 1
providers:
  - name: svstream
    type: file
    options:
      path: /var/lib/grafana/dashboards
