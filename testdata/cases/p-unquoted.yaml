rules:
  - name: every request is answered
    forbid: "no-reply" in findings
