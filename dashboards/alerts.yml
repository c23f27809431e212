# The burn rates are for an objective of 99.9% of calls without a fault, over 30 days.
# For another objective, replace 0.001 by the share of faults that it allows.
groups:
  - name: risky
    rules:
      - alert: RiskyFaultsBurnFast
        expr: |
          sum by (application, class, method) (rate(risky_calls_total{fault="true"}[1h]))
            / sum by (application, class, method) (rate(risky_calls_total[1h])) > 14.4 * 0.001
          and
          sum by (application, class, method) (rate(risky_calls_total{fault="true"}[5m]))
            / sum by (application, class, method) (rate(risky_calls_total[5m])) > 14.4 * 0.001
        for: 2m
        labels:
          severity: page
        annotations:
          summary: "{{ $labels.class }}.{{ $labels.method }} spends 2% of a month's fault budget in an hour"

      - alert: RiskyFaultsBurnSlowly
        expr: |
          sum by (application, class, method) (rate(risky_calls_total{fault="true"}[6h]))
            / sum by (application, class, method) (rate(risky_calls_total[6h])) > 6 * 0.001
          and
          sum by (application, class, method) (rate(risky_calls_total{fault="true"}[30m]))
            / sum by (application, class, method) (rate(risky_calls_total[30m])) > 6 * 0.001
        for: 15m
        labels:
          severity: ticket
        annotations:
          summary: "{{ $labels.class }}.{{ $labels.method }} spends 5% of a month's fault budget in six hours"

      # The last clause keeps an application quiet in its first hour, when every error is new.
      - alert: RiskyNewError
        expr: |
          sum by (application, class, method, error) (risky_calls_total{outcome="err"}) > 0
          unless
          sum by (application, class, method, error) (max_over_time(risky_calls_total{outcome="err"}[7d] offset 15m)) > 0
          and on (application)
          count by (application) (count_over_time(risky_calls_total{outcome="ok"}[1d] offset 1h))
        labels:
          severity: ticket
        annotations:
          summary: "{{ $labels.class }}.{{ $labels.method }} gave {{ $labels.error }} for the first time in 7 days"

      - alert: RiskyTapFailing
        expr: sum by (application, class, method, tap) (increase(risky_tap_failures_total[10m])) > 0
        labels:
          severity: ticket
        annotations:
          summary: "The tap {{ $labels.tap }} of {{ $labels.class }}.{{ $labels.method }} throws"

      - alert: RiskyListenerFailing
        expr: sum by (application, kind, class, method) (increase(risky_listener_errors_total{fault="true"}[10m])) > 0
        labels:
          severity: ticket
        annotations:
          summary: "{{ $labels.class }}.{{ $labels.method }} gave its {{ $labels.kind }} caller a fault"
