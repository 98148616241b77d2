package main

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

const pollRequest, pollReply = "01 06 01 00 00 00 00 00 08", "02 01 64 06 00 00 00 07 74"

// onlyGaps checks that a report names the capture's own trouble, and nothing else.
func onlyGaps(t *testing.T, report, cause string) {
	t.Helper()
	Contains(t, report, cause)
	for _, match := range findingHeading.FindAllStringSubmatch(report, -1) {
		if match[1] != "capture-gap" {
			t.Errorf("%s is raised:\n%s", match[1], report)
		}
	}
}

func TestOneOfTwoAdaptersIsUnplugged(t *testing.T) {
	folder := t.TempDir()
	link, path := filepath.Join(folder, "rx"), filepath.Join(folder, "bus.pcapng")
	tx, rx := newLine(t), newLine(t)
	Check(t, os.Symlink(rx.slave.Name(), link))
	p := program(t, "diagnose", "--tx", tx.slave.Name(), "--rx", link, "--reconnect", "-w", path).start()
	tx.awaitListener()
	rx.awaitListener()
	poll := func(reply string) {
		tx.send(Hex(t, pollRequest))
		tx.awaitRead()
		rx.send(Hex(t, reply))
		rx.awaitRead()
	}
	poll(pollReply)
	poll(pollReply[:len("02 01 64 06 00")])
	time.Sleep(150 * time.Millisecond) // the decoder gives up waiting for the rest
	Check(t, os.Remove(link))
	Check(t, rx.master.Close())
	p.stderr.await(t, "went away")
	for range 15 { // for longer than the reply timeout
		tx.send(Hex(t, pollRequest))
		tx.awaitRead()
	}
	rx = newLine(t)
	Check(t, os.Symlink(rx.slave.Name(), link))
	p.stderr.await(t, "is back")
	poll(pollReply)
	onlyGaps(t, p.interrupt().expect(1).stdout.String(), "unplugged")
	onlyGaps(t, printed(t, 1, "diagnose", path), "unplugged")
	Equal(t, "requests", strings.Count(kinds(recorded(t, path)), "request"), 18)
}

func TestBeingStoppedIsAGap(t *testing.T) {
	for _, source := range []string{"port", "pipe", "pipe of hex"} {
		t.Run(source, func(t *testing.T) {
			t.Parallel()
			path := filepath.Join(t.TempDir(), "bus.pcapng")
			p := program(t, "capture", "--module", "3351", "--format", "csv", "-w", path)
			send := startOn(t, p, source)
			send("01 09 44 00 00 00 03 E8 39") // a heartbeat of a second
			send("02 01 64 09 00 00 03 E8 5B")
			p.stdout.await(t, "SGP")
			send(pollRequest)
			time.Sleep(50 * time.Millisecond)
			Check(t, p.Process.Signal(syscall.SIGSTOP))
			const polls = 30
			for range polls {
				time.Sleep(50 * time.Millisecond)
				send(pollReply)
				send(pollRequest)
			}
			Check(t, p.Process.Signal(syscall.SIGCONT))
			p.stdout.await(t, "stopped")
			send(pollReply)
			send("01 03 00 00 00 00 00 00 04")
			send("02 01 64 03 00 00 00 00 6A")
			p.stdout.await(t, "MST")
			for _, row := range p.interrupt().expect(0).rows() {
				if row["kind"] != "gap" {
					Equal(t, "findings of frame "+row["n"], row["findings"], "")
				}
			}
			onlyGaps(t, printed(t, 1, "diagnose", path), "stopped")
			policy := Write(t, "policy.yaml", `{version: 1, rules: [{name: gently, limit: opcode == 6, max: 25, per: 1s}]}`)
			Contains(t, printed(t, 2, "audit", path, "--policy", policy), "Policy inconclusive")
			Equal(t, "requests", strings.Count(kinds(recorded(t, path)), "request"), polls+3)
		})
	}
}

// startOn starts a capture of a kind of source, and returns how to send it a frame.
func startOn(t *testing.T, p *process, source string) (send func(frame string)) {
	if source == "port" {
		l := newLine(t)
		p.Args = append(p.Args, l.slave.Name())
		p.start()
		l.awaitListener()
		return func(frame string) { l.send(Hex(t, frame)) }
	}
	p.Args = append(p.Args, "-")
	stdin, err := p.StdinPipe()
	Check(t, err)
	p.start()
	return func(frame string) {
		data := []byte(frame + "\n")
		if source == "pipe" {
			data = Hex(t, frame)
		}
		_, err := stdin.Write(data)
		Check(t, err)
	}
}
