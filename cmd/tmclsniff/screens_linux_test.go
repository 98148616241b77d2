package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// terminal is the program in a tmux server of its own.
type terminal struct {
	t      *testing.T
	socket string
}

func newTerminal(t *testing.T, args string) terminal {
	Need(t, "tmux")
	term := terminal{t: t, socket: filepath.Join(t.TempDir(), "tmux")}
	// The sleep keeps the last screen there to be read.
	script := strings.ReplaceAll(args, "tmclsniff", self(t)) + "; echo exit status $?; sleep 120"
	term.tmux("-u", "-f", os.DevNull, "new-session", "-d", "-x", "80", "-y", "24", script)
	return term
}

func (term terminal) tmux(args ...string) string {
	p := command(term.t, "tmux", append([]string{"-S", term.socket}, args...)...)
	return p.start().wait().expect(0).stdout.String()
}

func (term terminal) await(pattern string) (screen string) {
	term.t.Helper()
	defer func() {
		if term.t.Failed() {
			term.t.Log(screen)
		}
	}()
	eventually(term.t, pattern, func() bool {
		screen = term.tmux("capture-pane", "-p", "-e")
		return regexp.MustCompile(pattern).MatchString(screen)
	})
	return screen
}

func (term terminal) keys(keys ...string) { term.tmux(append([]string{"send-keys"}, keys...)...) }

func TestTopLive(t *testing.T) {
	path := filepath.Join(t.TempDir(), "top.pcapng")
	term := newTerminal(t, "NO_COLOR=1 tmclsniff top demo -w "+path)
	defer term.tmux("kill-server")
	screen := term.await(`(?s)3 TMCC160 +[1-9].*[▁-█]{3}.* \* .*error drive-fault.*COMMAND.*q quit`)
	Equal(t, "escape codes", strings.Contains(screen, "\x1b"), false)

	term.keys("/", "adress == 3", "Enter")
	term.await("did you mean address")
	term.keys("C-u", "status == 4", "Enter")
	screen = term.await(`(?s)filter: status == 4.*SAP 6, 0, 300.*q quit`)
	if strings.Contains(screen, "GAP 1") {
		t.Errorf("the filter hides nothing:\n%s", screen)
	}
	term.keys("Space")
	term.await(`(?s)PAUSED.*\n> `)
	term.keys("Enter")
	term.await(`(?s)00 00 01 2C  value     300.*status    4, invalid value`)
	term.keys("Enter", "Tab", "Tab", "Tab")
	term.await("Remedy:")
	term.keys("Tab", "Tab")
	term.tmux("resize-window", "-x", "130", "-y", "40")
	term.await(`ADDR  MODULE     COMMAND`)
	term.keys("q")
	term.await("exit status 0")
	Contains(t, printed(t, 1, "diagnose", path), "drive-fault")
}

func TestTopKeepsUpAndReadsFiles(t *testing.T) {
	l := newLine(t)
	term := newTerminal(t, "tmclsniff top --baud 1000000 "+l.slave.Name())
	defer term.tmux("kill-server")
	l.awaitListener()
	l.send(traffic(100_000))
	term.await(`\| 100000 frames`)

	piped := newTerminal(t, "cat "+samples+"faults/can-duplicate-id.log | tmclsniff top -")
	defer piped.tmux("kill-server")
	piped.await(`(?s)end of input.*duplicate-address`)
	piped.keys("q")
	piped.await("exit status 0")
}

func TestTopWithTwoBusesAndASmallScreen(t *testing.T) {
	term := newTerminal(t, "NO_COLOR=1 tmclsniff top left=demo right=demo")
	defer term.tmux("kill-server")
	// Either bus may be heard first.
	term.await(`(?s)\n   ADDR MODULE .*\n( left|right):1 TMCM-3351 .*\n\(\+4: tab\).*silent-address on left`)
	term.tmux("resize-window", "-x", "44", "-y", "10")
	term.keys("Tab", "Tab")
	term.await(`(?s)PARAMETER +VALUE\n.* usteps\n.*q quit`)
}

func TestHTMLReport(t *testing.T) {
	chromium := Need(t, "chromium")
	// A day of traffic, with one wild position in the middle.
	config := sim.Config{Pause: 3 * time.Second, FaultEvery: 5000, Faults: []string{"drive-fault", "bad-checksum"}}
	frames := sim.New(config).Take(60_000)
	middle := len(frames) / 2
	spike := sim.Frame{
		Nanos: frames[middle-1].Nanos + int64(time.Millisecond),
		Bytes: Hex(t, "01 06 01 00 00 00 00 00 08 02 01 64 06 00 76 AD F1 81"),
	}
	input := Pcapng(t, slices.Insert(frames, middle, spike), false)

	const markup = "<script>document.title=1</script>"
	names := Write(t, "names.yaml", `{model: "`+markup+`", extends: TMCM-1617}`)
	html := printed(t, 1, "diagnose", input, "--format", "html", "--module-file", names, "--module", "4="+markup)
	if len(html) > 1<<20 || regexp.MustCompile(`<script|src=|href=|url\(|https?:`).MatchString(html) {
		t.Errorf("the page has %d bytes, or needs more than itself", len(html))
	}
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
		"--disable-background-networking", "--disable-component-update", "--disable-sync",
		"--host-resolver-rules=MAP * ~NOTFOUND", "--enable-logging=stderr", "--user-data-dir=" + t.TempDir(),
		"--dump-dom", "file://" + Write(t, "report.html", html),
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // it does not start as root without
	}
	browser := command(t, chromium, args...).start().wait().expect(0)
	Contains(t, browser.stdout.String(), "Faulty: 1 error and 1 warning", "Frames: ", `id="timeline"`, ">20 h<",
		"1 TMCM-3351, axis 0: position (usteps)", " to 7777777",
		"3 TMCC160, axis 0: velocity (rpm)", "axis 0: current (mA)",
		`class="target"`, "1 TMCM-3351: latency", "4 &lt;script&gt;")
	if strings.Contains(browser.stderr.String(), "CONSOLE") {
		t.Errorf("the browser complains: %s", browser.stderr.String())
	}
}
