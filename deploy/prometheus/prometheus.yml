global:
  scrape_interval: 10s
  evaluation_interval: 10s

rule_files:
  - rules.yml

alerting:
  alertmanagers:
    - static_configs:
        - targets: [alertmanager:9093]

scrape_configs:
  - job_name: svstream
    # The name has an address for each instance.
    dns_sd_configs:
      - names: [svstream]
        type: A
        port: 9464
        refresh_interval: 10s
    # With SVSTREAM_TOKEN set:
    # authorization:
    #   credentials_file: /run/secrets/svstream-token
