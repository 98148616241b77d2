version: "2"
run:
  build-tags: [manpages]
linters:
  default: standard
  enable: [unconvert, unparam]
  settings:
    errcheck:
      # These close what was only read, or what has been flushed and checked.
      exclude-functions: ["(*os.File).Close", "(net.Listener).Close", "(*github.com/tmclsniff/tmclsniff.Capture).Close"]
    staticcheck:
      dot-import-whitelist: [github.com/tmclsniff/tmclsniff/internal/testkit]
formatters:
  enable: [gofmt]
