package main

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// gunzipped fails unless the file is whole, with the right checksum.
func gunzipped(t *testing.T, path string) []byte {
	t.Helper()
	r, err := gzip.NewReader(bytes.NewReader(Read(t, path)))
	Check(t, err)
	content, err := io.ReadAll(r)
	Check(t, err)
	return content
}

func TestACompressedRecordingIsThePlainOneInFewBytes(t *testing.T) {
	const frames, mostPerFrame = 6000, 20
	for _, can := range []bool{false, true} {
		input := Pcapng(t, sim.New(sim.Config{CAN: can, Exceptions: true}).Take(frames), can)
		path := filepath.Join(t.TempDir(), "bus.pcapng")
		tool(t, 0, "decode", input, "-q", "-w", path)
		tool(t, 0, "decode", input, "-q", "-w", path+".gz")
		Equal(t, "the same content", bytes.Equal(gunzipped(t, path+".gz"), Read(t, path)), true)
		if size := len(Read(t, path+".gz")); size > mostPerFrame*frames {
			t.Errorf("%d frames take %d bytes", frames, size)
		}
	}
}

func TestCompressedRotation(t *testing.T) {
	const limit, slack = 10_000, 500
	input := Pcapng(t, sim.New(sim.Config{}).Take(6000), false)
	path := filepath.Join(t.TempDir(), "bus.pcapng.gz")
	args := []string{"decode", input, "-q", "-w", path, "--rotate-size", "10kB"}
	tool(t, 0, args...)
	parts := Glob(t, filepath.Join(filepath.Dir(path), "bus_0000?.pcapng.gz"))
	Equal(t, "several parts", len(parts) > 3, true)
	for _, part := range parts[:len(parts)-1] {
		if size := len(Read(t, part)); size < limit || size > limit+slack {
			t.Errorf("%s has %d bytes", part, size)
		}
	}
	want := printed(t, 0, "decode", input, "--format", "csv")
	SameLines(t, "the set", []byte(printed(t, 0, "decode", path, "--format", "csv")), []byte(want))

	Contains(t, tool(t, 2, args...).stderr.String(), "the file exists")
	tool(t, 0, append(args, "--force", "--keep", "2")...)
	Equal(t, "kept", len(Glob(t, filepath.Join(filepath.Dir(path), "*"))), 2)
}

func TestKillLeavesAWholeGzipFile(t *testing.T) {
	l := newLine(t)
	path := filepath.Join(t.TempDir(), "bus.pcapng.gz")
	p := program(t, "capture", l.slave.Name(), "-q", "-w", path).start()
	l.awaitListener()
	stream := traffic(1000)
	for sent := 0; sent < len(stream); sent += len(stream) / 4 {
		upTo := sent + len(stream)/4
		l.send(stream[sent:upTo])
		eventually(t, "the packets", func() bool {
			rows := program(t, "decode", path, "--frames", "--format", "csv").start().wait().rows()
			return joinRaw(t, rows) == string(stream[:upTo])
		})
	}
	Check(t, p.Process.Kill())
	p.wait()
	gunzipped(t, path)
	Equal(t, "bytes", joinRaw(t, recorded(t, path)), string(stream))
	Equal(t, "packets in tshark", strings.Count(newHome(t).run(t, "tshark", "-r", path), "\n"), 1000)
}

func TestAFullDiskLeavesAWholeGzipFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "bus.pcapng.gz")
	stream := traffic(20_000)
	p := command(t, "sh", "-c", `ulimit -f 20 && exec "$@"`, "sh", self(t), "decode", Write(t, "bus.bin", stream), "-q", "-w", path)
	p.start().wait().expect(2)
	Contains(t, p.stderr.String(), "The disk is full", "and opens")
	kept := joinRaw(t, recorded(t, path))
	Equal(t, "the start was kept", kept != "" && strings.HasPrefix(string(stream), kept), true)
}

func TestACompressedRecordingOpensWhileItIsWritten(t *testing.T) {
	l, h := newLine(t), newHome(t)
	path := filepath.Join(t.TempDir(), "bus.pcapng.gz")
	p := program(t, "capture", l.slave.Name(), "-q", "-w", path).start()
	l.awaitListener()
	stream, sent := traffic(20_000), 0
	eventually(t, "the file", func() bool { return exists(path) })
	// Each reader has the file open while more traffic is written.
	read := func(name string, args ...string) *process {
		reader := h.command(t, name, args...).start()
		for range 10 {
			l.send(stream[sent : sent+180])
			sent += 180
			time.Sleep(30 * time.Millisecond)
		}
		return reader.wait().expect(0)
	}
	for range 5 {
		got := joinRaw(t, read(self(t), "decode", path, "--frames", "--format", "csv").rows())
		Equal(t, "the start of the traffic", strings.HasPrefix(string(stream), got), true)
		read("tshark", "-r", path)
	}
	held, err := os.Open(path) // as Wireshark holds a file
	Check(t, err)
	defer held.Close()
	read("tshark", "-r", path)
	l.awaitRead()
	p.interrupt().expect(0)
	Equal(t, "bytes", joinRaw(t, recorded(t, path)), string(stream[:sent]))
	Equal(t, "packets in tshark", strings.Count(h.run(t, "tshark", "-2", "-r", path), "\n"), len(recorded(t, path)))

	whole := Read(t, path)
	Contains(t, tool(t, 2, "decode", Write(t, "cut.gz", whole[:len(whole)-30])).stderr.String(), "cut short")
	whole[len(whole)-5] ^= 1 // in the checksum
	Contains(t, tool(t, 2, "decode", Write(t, "damaged.gz", whole)).stderr.String(), "is damaged")
}
