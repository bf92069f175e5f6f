# Alerts about the service. It sends those about the market to Alertmanager itself.
groups:
  - name: svstream
    rules:
      - alert: SvStreamDown
        expr: up{job="svstream"} == 0 or absent(up{job="svstream"})
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: An instance cannot be scraped, or none is left.

      - alert: SvStreamNotReady
        expr: svstream_ready == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} is not connected and restored. Its /readyz says why."

      - alert: SvStreamBehind
        expr: max_over_time(svstream_live[1m]) == 0 and svstream_ready == 1 and svstream_partitions > 0
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} is still catching up, and holds its market alerts back."

      - alert: SvStreamNoTicks
        # Route this to a receiver that is muted outside trading hours if your markets close.
        expr: sum by (job) (rate(svstream_ticks_total[5m])) == 0
        for: 10m
        labels: { severity: info }
        annotations:
          summary: No instance has read a tick for 15 minutes.

      - alert: SvStreamRejectsHigh
        expr: sum without (reason) (rate(svstream_rejects_total[5m])) / rate(svstream_ticks_total[5m]) > 0.01
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} rejects {{ $value | humanizePercentage }} of its messages."

      - alert: SvStreamNotificationsFailing
        expr: increase(svstream_notification_failures_total[2m]) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} cannot reach its {{ $labels.receiver }}."

      - alert: SvStreamNotificationsDropped
        expr: increase(svstream_notifications_total{outcome="dropped"}[15m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} gave up on alerts for its {{ $labels.receiver }}."

      - alert: SvStreamSymbolStuckWarming
        expr: >-
          svstream_symbols{status="warming"} > 0
          and ignoring (status, outcome) increase(svstream_fits_total{outcome="rejected"}[1h]) > 3
          and ignoring (status, outcome) increase(svstream_fits_total{outcome="accepted"}[1h]) == 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} has symbols without a model, and every fit is rejected."

      - alert: SvStreamRiskUnderstated
        # A calibrated model passes 3% less than once in a thousand windows of 500 returns or more.
        expr: svstream_hit_ratio > 0.03
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: "{{ $value | humanizePercentage }} of {{ $labels.symbol }}'s returns fall below their 99% value at risk."

      - alert: SvStreamSymbolScattered
        # The first half sees two partitions of one instance, and the second sees two instances.
        expr: increase(svstream_scattered_symbols_total[30m]) > 0 or count by (job, symbol) (svstream_volatility) > 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: A symbol's ticks arrive on more than one partition. Key them by symbol.
