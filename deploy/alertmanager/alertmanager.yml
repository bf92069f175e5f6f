route:
  receiver: operators
  group_by: [alertname]
  routes:
    # The service's alerts about the market carry a kind. Those from Prometheus, about the service, do not.
    - matchers: [kind =~ "spike|jump|level|stale"]
      receiver: desk
      # One notification covers a move of the whole market.
      group_by: [kind]
      # A jump lasts five bars, and one that ends within this wait is never notified.
      group_wait: 1s
      group_interval: 15s

# As they stand these only show alerts on Alertmanager's own page. Give each a destination.
receivers:
  - name: desk
    # slack_configs:
    #   - api_url_file: /run/secrets/slack-url
    #     send_resolved: true
    #     text: "{{ range .Alerts }}{{ .Annotations.summary }}\n{{ end }}"
  - name: operators
    # webhook_configs:
    #   - url: https://pager.example/hook
