package main

import (
	"os"
	"path/filepath"
	"strings"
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
