version: "2"
run:
  build-tags: [manpages]
linters:
  default: standard
  enable: [depguard, unconvert, unparam]
  settings:
    # A package imports only what lies upstream of it. Tests may drive the whole pipeline.
    depguard:
      rules:
        base:
          list-mode: lax
          files: ["${base-path}/internal/base/**", "!$test"]
          allow:
            - github.com/tmclsniff/tmclsniff/internal/base
          deny:
            - {pkg: github.com/tmclsniff/tmclsniff, desc: it lies downstream}
        input:
          list-mode: lax
          files: ["${base-path}/pcap/**", "${base-path}/capture/**", "${base-path}/internal/input/**", "${base-path}/internal/sim/**", "!$test", "!**/internal/sim/simulate/*"]
          allow:
            - github.com/tmclsniff/tmclsniff/internal/base
            - github.com/tmclsniff/tmclsniff/pcap
            - github.com/tmclsniff/tmclsniff/capture
            - github.com/tmclsniff/tmclsniff/internal/input
            - github.com/tmclsniff/tmclsniff/internal/sim
          deny:
            - {pkg: github.com/tmclsniff/tmclsniff, desc: it lies downstream}
        decode:
          list-mode: lax
          files: ["${base-path}/decode/**", "!$test"]
          allow:
            - github.com/tmclsniff/tmclsniff/internal/base
            - github.com/tmclsniff/tmclsniff/pcap
            - github.com/tmclsniff/tmclsniff/capture
            - github.com/tmclsniff/tmclsniff/internal/input
            - github.com/tmclsniff/tmclsniff/internal/sim
            - github.com/tmclsniff/tmclsniff/decode
          deny:
            - {pkg: github.com/tmclsniff/tmclsniff, desc: it lies downstream}
        dissect:
          list-mode: lax
          files: ["${base-path}/dissect/**", "!$test"]
          allow:
            - github.com/tmclsniff/tmclsniff/internal/base
            - github.com/tmclsniff/tmclsniff/pcap
            - github.com/tmclsniff/tmclsniff/capture
            - github.com/tmclsniff/tmclsniff/internal/input
            - github.com/tmclsniff/tmclsniff/internal/sim
            - github.com/tmclsniff/tmclsniff/decode
            - github.com/tmclsniff/tmclsniff/dissect
          deny:
            - {pkg: github.com/tmclsniff/tmclsniff, desc: it lies downstream}
        analysis:
          list-mode: lax
          files: ["${base-path}/internal/analysis/**", "!$test"]
          allow:
            - github.com/tmclsniff/tmclsniff/internal/base
            - github.com/tmclsniff/tmclsniff/pcap
            - github.com/tmclsniff/tmclsniff/capture
            - github.com/tmclsniff/tmclsniff/internal/input
            - github.com/tmclsniff/tmclsniff/internal/sim
            - github.com/tmclsniff/tmclsniff/decode
            - github.com/tmclsniff/tmclsniff/dissect
            - github.com/tmclsniff/tmclsniff/internal/analysis
          deny:
            - {pkg: github.com/tmclsniff/tmclsniff, desc: it lies downstream}
        output:
          list-mode: lax
          files: ["${base-path}/export/**", "${base-path}/internal/output/**", "!$test"]
          allow:
            - github.com/tmclsniff/tmclsniff/internal/base
            - github.com/tmclsniff/tmclsniff/pcap
            - github.com/tmclsniff/tmclsniff/capture
            - github.com/tmclsniff/tmclsniff/internal/input
            - github.com/tmclsniff/tmclsniff/internal/sim
            - github.com/tmclsniff/tmclsniff/decode
            - github.com/tmclsniff/tmclsniff/dissect
            - github.com/tmclsniff/tmclsniff/internal/analysis
            - github.com/tmclsniff/tmclsniff/export
            - github.com/tmclsniff/tmclsniff/internal/output
          deny:
            - {pkg: github.com/tmclsniff/tmclsniff, desc: it lies downstream}
        report:
          list-mode: lax
          files: ["${base-path}/internal/report/**", "!$test"]
          allow:
            - github.com/tmclsniff/tmclsniff/internal/base
            - github.com/tmclsniff/tmclsniff/pcap
            - github.com/tmclsniff/tmclsniff/capture
            - github.com/tmclsniff/tmclsniff/internal/input
            - github.com/tmclsniff/tmclsniff/internal/sim
            - github.com/tmclsniff/tmclsniff/decode
            - github.com/tmclsniff/tmclsniff/dissect
            - github.com/tmclsniff/tmclsniff/internal/analysis
            - github.com/tmclsniff/tmclsniff/export
            - github.com/tmclsniff/tmclsniff/internal/output
            - github.com/tmclsniff/tmclsniff/internal/report
          deny:
            - {pkg: github.com/tmclsniff/tmclsniff, desc: it lies downstream}
        layer:
          list-mode: lax
          files: ["${base-path}/layer/**", "!$test"]
          allow:
            - github.com/tmclsniff/tmclsniff/internal/base
            - github.com/tmclsniff/tmclsniff/pcap
            - github.com/tmclsniff/tmclsniff/capture
            - github.com/tmclsniff/tmclsniff/internal/input
            - github.com/tmclsniff/tmclsniff/decode
          deny:
            - {pkg: github.com/tmclsniff/tmclsniff, desc: it lies downstream}
        pipeline:
          list-mode: lax
          files: ["${base-path}/internal/pipeline/**", "!$test"]
          allow:
            - github.com/tmclsniff/tmclsniff/internal/base
            - github.com/tmclsniff/tmclsniff/capture
            - github.com/tmclsniff/tmclsniff/internal/input
            - github.com/tmclsniff/tmclsniff/decode
            - github.com/tmclsniff/tmclsniff/dissect
            - github.com/tmclsniff/tmclsniff/internal/analysis
            - github.com/tmclsniff/tmclsniff/internal/output/rows
          deny:
            - {pkg: github.com/tmclsniff/tmclsniff, desc: it lies downstream}
        root:
          list-mode: lax
          files: ["${base-path}/*.go", "!$test"]
          allow:
            - github.com/tmclsniff/tmclsniff/capture
            - github.com/tmclsniff/tmclsniff/internal/input/spec
            - github.com/tmclsniff/tmclsniff/dissect
            - github.com/tmclsniff/tmclsniff/internal/analysis
            - github.com/tmclsniff/tmclsniff/internal/output/moves
            - github.com/tmclsniff/tmclsniff/internal/pipeline
          deny:
            - {pkg: github.com/tmclsniff/tmclsniff, desc: it lies downstream}
        commands:
          files: ["${base-path}/cmd/**", "!$test"]
          deny:
            - {pkg: github.com/tmclsniff/tmclsniff$, desc: the commands use internal/pipeline}
            - {pkg: github.com/tmclsniff/tmclsniff/layer, desc: the program does not link gopacket}
        gopacket:
          files: ["$all", "!${base-path}/layer/**", "!$test"]
          deny:
            - {pkg: github.com/google/gopacket, desc: "only layer uses it, so that the program does not link it"}
        audit:
          files: ["${base-path}/internal/report/audit/**", "!$test"]
          deny:
            - {pkg: github.com/tmclsniff/tmclsniff/internal/report/diff, desc: a report collects only what it prints}
            - {pkg: github.com/tmclsniff/tmclsniff/internal/report/script, desc: a report collects only what it prints}
        diff:
          files: ["${base-path}/internal/report/diff/**", "!$test"]
          deny:
            - {pkg: github.com/tmclsniff/tmclsniff/internal/report/audit, desc: a report collects only what it prints}
            - {pkg: github.com/tmclsniff/tmclsniff/internal/report/policy, desc: a report collects only what it prints}
            - {pkg: github.com/tmclsniff/tmclsniff/internal/report/script, desc: a report collects only what it prints}
        policy:
          files: ["${base-path}/internal/report/policy/**", "!$test"]
          deny:
            - {pkg: github.com/tmclsniff/tmclsniff/internal/report/activity, desc: a report collects only what it prints}
            - {pkg: github.com/tmclsniff/tmclsniff/internal/report/audit, desc: a report collects only what it prints}
            - {pkg: github.com/tmclsniff/tmclsniff/internal/report/diff, desc: a report collects only what it prints}
            - {pkg: github.com/tmclsniff/tmclsniff/internal/report/script, desc: a report collects only what it prints}
            - {pkg: github.com/tmclsniff/tmclsniff/internal/report/timing, desc: a report collects only what it prints}
        script:
          files: ["${base-path}/internal/report/script/**", "!$test"]
          deny:
            - {pkg: github.com/tmclsniff/tmclsniff/internal/report/activity, desc: a report collects only what it prints}
            - {pkg: github.com/tmclsniff/tmclsniff/internal/report/audit, desc: a report collects only what it prints}
            - {pkg: github.com/tmclsniff/tmclsniff/internal/report/diff, desc: a report collects only what it prints}
            - {pkg: github.com/tmclsniff/tmclsniff/internal/report/policy, desc: a report collects only what it prints}
            - {pkg: github.com/tmclsniff/tmclsniff/internal/report/timing, desc: a report collects only what it prints}
        machine:
          files: ["${base-path}/internal/analysis/machine/**", "!$test"]
          list-mode: lax
          allow: [github.com/tmclsniff/tmclsniff/internal/analysis/motion]
          deny:
            - {pkg: github.com/tmclsniff/tmclsniff/internal/analysis, desc: the machine is upstream of all that reads it}
        motion:
          files: ["${base-path}/internal/analysis/motion/*.go", "!$test"]
          deny:
            - {pkg: github.com/tmclsniff/tmclsniff, desc: it knows nothing of TMCL}
    errcheck:
      # These close what was only read, or what has been flushed and checked.
      exclude-functions: ["(*os.File).Close", "(net.Listener).Close", "(*github.com/tmclsniff/tmclsniff.Capture).Close"]
    staticcheck:
      dot-import-whitelist: [github.com/tmclsniff/tmclsniff/internal/testkit]
formatters:
  enable: [gofmt]
