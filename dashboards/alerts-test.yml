rule_files: [alerts.yml]
evaluation_interval: 1m
tests:
  - name: an outage pages, and stops paging soon after it ends
    interval: 1m
    input_series:
      - series: 'risky_calls_total{application="shop",class="Orders",method="place",instance="a",outcome="ok",error="none",fault="false"}'
        values: 0+1000x180
      - series: 'risky_calls_total{application="shop",class="Orders",method="place",instance="a",outcome="err",error="down",fault="true"}'
        values: 0x60 500+500x19 10000x99
    alert_rule_test:
      - {alertname: RiskyFaultsBurnFast, eval_time: 60m, exp_alerts: []}
      - alertname: RiskyFaultsBurnFast
        eval_time: 70m
        exp_alerts:
          - exp_labels: {application: shop, class: Orders, method: place, severity: page}
            exp_annotations: {summary: "Orders.place spends 2% of a month's fault budget in an hour"}
      - {alertname: RiskyFaultsBurnFast, eval_time: 90m, exp_alerts: []}

  - name: one fault in a hundred makes a ticket and no page
    interval: 1m
    input_series:
      - series: 'risky_calls_total{application="shop",class="Orders",method="place",instance="a",outcome="ok",error="none",fault="false"}'
        values: 0+1000x180
      - series: 'risky_calls_total{application="shop",class="Orders",method="place",instance="a",outcome="thrown",error="none",fault="true"}'
        values: 0+10x180
    alert_rule_test:
      - {alertname: RiskyFaultsBurnFast, eval_time: 2h, exp_alerts: []}
      - alertname: RiskyFaultsBurnSlowly
        eval_time: 2h
        exp_alerts:
          - exp_labels: {application: shop, class: Orders, method: place, severity: ticket}
            exp_annotations: {summary: "Orders.place spends 5% of a month's fault budget in six hours"}

  - name: callers' errors burn nothing
    interval: 1m
    input_series:
      - series: 'risky_calls_total{application="shop",class="Orders",method="place",instance="a",outcome="ok",error="none",fault="false"}'
        values: 0+1000x180
      - series: 'risky_calls_total{application="shop",class="Orders",method="place",instance="a",outcome="err",error="out-of-stock",fault="false"}'
        values: 0+900x180
      - series: 'risky_calls_total{application="shop",class="Orders",method="place",instance="a",outcome="err",error="down",fault="true"}'
        values: 0+1x180
    alert_rule_test:
      - {alertname: RiskyFaultsBurnFast, eval_time: 2h, exp_alerts: []}
      - {alertname: RiskyFaultsBurnSlowly, eval_time: 2h, exp_alerts: []}

  - name: an error is new once, and not in the first hour or after a restart
    interval: 1m
    input_series:
      - series: 'risky_calls_total{application="shop",class="Orders",method="place",instance="a",outcome="ok",error="none",fault="false"}'
        values: 0+1000x180
      - series: 'risky_calls_total{application="shop",class="Orders",method="place",instance="a",outcome="err",error="early",fault="false"}'
        values: 0x9 1x79 0x9 1x80
      - series: 'risky_calls_total{application="shop",class="Orders",method="place",instance="a",outcome="err",error="novel",fault="false"}'
        values: 0x119 1x60
    alert_rule_test:
      - {alertname: RiskyNewError, eval_time: 15m, exp_alerts: []}
      - {alertname: RiskyNewError, eval_time: 105m, exp_alerts: []}
      - alertname: RiskyNewError
        eval_time: 125m
        exp_alerts:
          - exp_labels: {application: shop, class: Orders, method: place, error: novel, severity: ticket}
            exp_annotations: {summary: "Orders.place gave novel for the first time in 7 days"}
      - {alertname: RiskyNewError, eval_time: 150m, exp_alerts: []}

  - name: a tap that throws once is seen
    interval: 1m
    input_series:
      - series: 'risky_tap_failures_total{application="shop",class="Orders",method="place",tap="Receipt"}'
        values: 0x19 1x40
    alert_rule_test:
      - {alertname: RiskyTapFailing, eval_time: 15m, exp_alerts: []}
      - alertname: RiskyTapFailing
        eval_time: 22m
        exp_alerts:
          - exp_labels: {application: shop, class: Orders, method: place, tap: Receipt, severity: ticket}
            exp_annotations: {summary: "The tap Receipt of Orders.place throws"}
      - {alertname: RiskyTapFailing, eval_time: 40m, exp_alerts: []}

  - name: a listener's fault is seen, and its refusals are not
    interval: 1m
    input_series:
      - series: 'risky_listener_errors_total{application="shop",kind="kafka",class="Orders",method="hear",error="down",fault="true"}'
        values: 0x19 1x40
      - series: 'risky_listener_errors_total{application="shop",kind="kafka",class="Orders",method="hear",error="taken",fault="false"}'
        values: 0+5x60
    alert_rule_test:
      - {alertname: RiskyListenerFailing, eval_time: 15m, exp_alerts: []}
      - alertname: RiskyListenerFailing
        eval_time: 22m
        exp_alerts:
          - exp_labels: {application: shop, kind: kafka, class: Orders, method: hear, severity: ticket}
            exp_annotations: {summary: "Orders.hear gave its kafka caller a fault"}
      - {alertname: RiskyListenerFailing, eval_time: 40m, exp_alerts: []}
