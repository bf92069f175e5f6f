# promtool test rules deploy/prometheus/rules.test.yml
rule_files: [rules.yml]
evaluation_interval: 1m

tests:
  - name: an instance that is down pages, and a restart does not
    interval: 1m
    input_series:
      - series: up{job="svstream", instance="a"}
        values: 1 0 1 1 0x5
    alert_rule_test:
      - eval_time: 2m
        alertname: SvStreamDown
        exp_alerts: []
      - eval_time: 7m
        alertname: SvStreamDown
        exp_alerts:
          - exp_labels: { severity: critical, job: svstream, instance: a }
            exp_annotations:
              summary: An instance cannot be scraped, or none is left.

  - name: a fleet that has vanished pages
    interval: 1m
    input_series:
      - series: up{job="other"}
        values: 1x5
    alert_rule_test:
      - eval_time: 3m
        alertname: SvStreamDown
        exp_alerts:
          - exp_labels: { severity: critical, job: svstream }
            exp_annotations:
              summary: An instance cannot be scraped, or none is left.

  - name: a long wait for the broker pages
    interval: 1m
    input_series:
      - series: svstream_ready{instance="a"}
        values: 0x10
    alert_rule_test:
      - eval_time: 4m
        alertname: SvStreamNotReady
        exp_alerts: []
      - eval_time: 6m
        alertname: SvStreamNotReady
        exp_alerts:
          - exp_labels: { severity: critical, instance: a }
            exp_annotations:
              summary: a is not connected and restored. Its /readyz says why.

  - name: a long backlog pages, and a spare instance does not
    interval: 1m
    input_series:
      - series: svstream_live{instance="a"}
        values: 0x20
      - series: svstream_ready{instance="a"}
        values: 1x20
      - series: svstream_partitions{instance="a"}
        values: 4x20
      - series: svstream_live{instance="b"}
        values: 0x20
      - series: svstream_ready{instance="b"}
        values: 1x20
      - series: svstream_partitions{instance="b"}
        values: 0x20
    alert_rule_test:
      - eval_time: 9m
        alertname: SvStreamBehind
        exp_alerts: []
      - eval_time: 12m
        alertname: SvStreamBehind
        exp_alerts:
          - exp_labels: { severity: critical, instance: a }
            exp_annotations:
              summary: a is still catching up, and holds its market alerts back.

  - name: silence counts only when the whole fleet is silent
    interval: 1m
    input_series:
      - series: svstream_ticks_total{job="svstream", instance="a"}
        values: 5x60
      - series: svstream_ticks_total{job="svstream", instance="b"}
        values: 0+60x20 1200x40
    alert_rule_test:
      - eval_time: 20m
        alertname: SvStreamNoTicks
        exp_alerts: []
      - eval_time: 40m
        alertname: SvStreamNoTicks
        exp_alerts:
          - exp_labels: { severity: info, job: svstream }
            exp_annotations:
              summary: No instance has read a tick for 15 minutes.

  - name: rejects of all reasons add up
    interval: 1m
    input_series:
      - series: svstream_ticks_total{instance="a"}
        values: 0+1000x20
      - series: svstream_rejects_total{instance="a", reason="late"}
        values: 0+8x20
      - series: svstream_rejects_total{instance="a", reason="malformed"}
        values: 0+7x20
      - series: svstream_ticks_total{instance="b"}
        values: 0+1000x20
      - series: svstream_rejects_total{instance="b", reason="late"}
        values: 0+8x20
    alert_rule_test:
      - eval_time: 15m
        alertname: SvStreamRejectsHigh
        exp_alerts:
          - exp_labels: { severity: warning, instance: a }
            exp_annotations:
              summary: a rejects 1.5% of its messages.

  - name: a receiver that stays down pages, and one failure does not
    interval: 1m
    input_series:
      - series: svstream_notification_failures_total{instance="a", receiver="webhook"}
        values: 0+2x20
      - series: svstream_notification_failures_total{instance="b", receiver="webhook"}
        values: 0x7 1x12
    alert_rule_test:
      - eval_time: 9m
        alertname: SvStreamNotificationsFailing
        exp_alerts:
          - exp_labels: { severity: critical, instance: a, receiver: webhook }
            exp_annotations:
              summary: a cannot reach its webhook.

  - name: one dropped alert is reported
    interval: 1m
    input_series:
      - series: svstream_notifications_total{instance="a", receiver="webhook", outcome="dropped"}
        values: 0x5 1x30
    alert_rule_test:
      - eval_time: 4m
        alertname: SvStreamNotificationsDropped
        exp_alerts: []
      - eval_time: 8m
        alertname: SvStreamNotificationsDropped
        exp_alerts:
          - exp_labels: { severity: warning, instance: a, receiver: webhook, outcome: dropped }
            exp_annotations:
              summary: a gave up on alerts for its webhook.

  - name: warming is a fault only when no fit is accepted
    interval: 1m
    input_series:
      - series: svstream_symbols{instance="a", status="warming"}
        values: 3x60
      - series: svstream_symbols{instance="b", status="warming"}
        values: 3x60
      - series: svstream_fits_total{instance="a", outcome="rejected"}
        values: 0+1x60
      - series: svstream_fits_total{instance="b", outcome="rejected"}
        values: 0+1x60
      - series: svstream_fits_total{instance="a", outcome="accepted"}
        values: 0x60
      - series: svstream_fits_total{instance="b", outcome="accepted"}
        values: 0+1x60
    alert_rule_test:
      - eval_time: 40m
        alertname: SvStreamSymbolStuckWarming
        exp_alerts:
          - exp_labels: { severity: warning, instance: a, status: warming }
            exp_annotations:
              summary: a has symbols without a model, and every fit is rejected.

  - name: too many breaches of the value at risk are reported
    interval: 1m
    input_series:
      - series: svstream_hit_ratio{symbol="ACME"}
        values: 0.04x40
      - series: svstream_hit_ratio{symbol="GOLD"}
        values: 0.015x40
    alert_rule_test:
      - eval_time: 35m
        alertname: SvStreamRiskUnderstated
        exp_alerts:
          - exp_labels: { severity: warning, symbol: ACME }
            exp_annotations:
              summary: 4% of ACME's returns fall below their 99% value at risk.

  - name: a symbol on two partitions is reported, and a handover is not
    interval: 1m
    input_series:
      - series: svstream_scattered_symbols_total{instance="a"}
        values: 0 1x20
      - series: svstream_volatility{instance="a", symbol="ACME"}
        values: 0.01x20
      - series: svstream_volatility{instance="b", symbol="ACME"}
        values: 0.01x20
      - series: svstream_volatility{instance="a", symbol="GOLD"}
        values: 0.01x3 stale
      - series: svstream_volatility{instance="b", symbol="GOLD"}
        values: 0.01x20
    alert_rule_test:
      - eval_time: 15m
        alertname: SvStreamSymbolScattered
        exp_alerts:
          - exp_labels: { severity: warning, instance: a }
            exp_annotations:
              summary: A symbol's ticks arrive on more than one partition. Key them by symbol.
          - exp_labels: { severity: warning, symbol: ACME }
            exp_annotations:
              summary: A symbol's ticks arrive on more than one partition. Key them by symbol.
