package main

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// snapshot returns the names and the content of a folder's files.
func snapshot(t *testing.T, folder string) (all string) {
	for _, path := range Glob(t, filepath.Join(folder, "*")) {
		all += fmt.Sprintf("%s %x\n", path, Read(t, path))
	}
	return all
}

func TestTheUsersFilesAreNeverOverwritten(t *testing.T) {
	input := refusals(t)
	for flag, content := range map[string]string{
		"--machine":     "modules: {1: TMCM-3351}",
		machineVariable: "modules: {1: TMCM-3351}",
		"--module-file": "model: MINE\nextends: TMCM-3351",
		"--policy":      `rules: [{name: r, forbid: command == "MVP"}]`,
	} {
		path := Write(t, "mine_00001.yaml", content)
		folder := filepath.Dir(path)
		Check(t, os.Symlink(path, folder+"/soft"))
		Check(t, os.Link(path, folder+"/hard"))
		before := snapshot(t, folder)
		for _, name := range []string{"mine_00001.yaml", "soft", "hard", "mine.yaml"} {
			for _, more := range []string{"--rotate-time=5s", "--rotate-size=1kB", "--since=1s", "--count=5"} {
				if name == "mine.yaml" && !strings.HasPrefix(more, "--rotate") {
					continue
				}
				p := program(t, "audit", input, "-w", filepath.Join(folder, name), "--force", more)
				if flag == machineVariable {
					p.Env = append(p.Env, flag+"="+path)
				} else {
					p.Args = append(p.Args, flag, path)
				}
				Contains(t, p.start().wait().expect(2).stderr.String(), "hoose another name")
				Equal(t, fmt.Sprint(p.Args[1:]), snapshot(t, folder), before)
			}
		}
	}
}

func TestForceWaitsForSomethingToWrite(t *testing.T) {
	input := refusals(t)
	for name, rotation := range map[string]string{"bus.pcapng": "--rotate-time=0", "bus.pcapng.gz": "--rotate-time=10s"} {
		folder := t.TempDir()
		path := filepath.Join(folder, name)
		run := func(status int, args ...string) *process {
			return tool(t, status, append(args, "-q", "-w", path, "--force", rotation)...)
		}
		run(0, "decode", input)
		before := snapshot(t, folder)
		check := func(p *process) { Equal(t, fmt.Sprint(p.Args[1:]), snapshot(t, folder), before) }
		check(run(2, "capture", "/dev/ttyNone7"))
		check(run(2, "decode", Write(t, "letter.txt", "Dear reader,\nthere is no frame here.\n")))
		check(run(2, "decode", input, "--since", "1h"))
		check(run(0, "decode", input, "--trigger", "status == 1"))
		silent := run(0, "capture", newLine(t).slave.Name(), "--duration", "300ms")
		check(silent)
		Contains(t, silent.stderr.String(), "is left as it was")

		run(0, "decode", input, "--trigger", "result == 20", "--before", "0s", "--after", "0s")
		Equal(t, "the new recording", kinds(recorded(t, path)), "gap request reply gap")
	}
}

func TestAGapAloneReplacesNoRecording(t *testing.T) {
	server, err := net.Listen("tcp", "127.0.0.1:0")
	Check(t, err)
	defer server.Close()
	path := Write(t, "bus.pcapng", "precious")
	p := program(t, "capture", "tcp://"+server.Addr().String(), "-w", path, "--force", "--format", "csv").start()
	conn, err := server.Accept()
	Check(t, err)
	Check(t, conn.Close())
	p.stdout.await(t, "gap")
	Equal(t, "the file", string(Read(t, path)), "precious")
	conn, err = server.Accept()
	Check(t, err)
	defer func() { Check(t, conn.Close()) }()
	_, err = conn.Write(Hex(t, soundPoll))
	Check(t, err)
	p.stdout.await(t, "GAP 1")
	p.interrupt().expect(0)
	Equal(t, "the recording", kinds(recorded(t, path)), "gap request reply")
}

func TestSetsOfLikeNamesStayApart(t *testing.T) {
	gzip, input, folder := Need(t, "gzip"), refusals(t), t.TempDir()
	plain, packed := folder+"/week.pcapng", folder+"/week.pcapng.gz"
	record := func(status int, path, count string, more ...string) *process {
		return tool(t, status, slices.Concat([]string{"decode", input, "-q", "--rotate-time=10s", "--count", count, "-w", path}, more)...)
	}
	rows := func(path string) int { return len(tool(t, 0, "decode", path, "--format", "csv").rows()) }
	convert := func(pattern string, flags ...string) {
		command(t, gzip, append(flags, Glob(t, folder+"/"+pattern)...)...).start().wait().expect(0)
	}
	remove := func(pattern string) {
		for _, path := range Glob(t, folder+"/"+pattern) {
			Check(t, os.Remove(path))
		}
	}

	record(0, plain, "15")
	tool(t, 2, "decode", packed)
	record(0, packed, "40")
	Equal(t, "side by side", [2]int{rows(plain), rows(packed)}, [2]int{15, 40})
	record(0, packed, "5", "--force", "--keep", "1")
	Equal(t, "after --force", [2]int{rows(plain), rows(packed)}, [2]int{15, 5})
	remove("*.pcapng")
	tool(t, 2, "decode", plain)
	convert("*.gz", "-d")
	Equal(t, "gunzipped", rows(plain), 5)

	record(0, plain, "40", "--force")
	convert("week_00001.pcapng", "-n")
	Equal(t, "partly gzipped", rows(plain), 40)
	convert("*.pcapng")
	Equal(t, "all gzipped", [2]int{rows(plain), rows(packed)}, [2]int{40, 40})
	before := snapshot(t, folder)
	Contains(t, record(2, packed, "5", "--force").stderr.String(), "week_00001.pcapng.gz is in the way")
	record(2, folder+"/week_00002.pcapng.gz", "5", "--force")
	Equal(t, "after the refusals", snapshot(t, folder), before)
	record(0, plain, "15")
	Equal(t, "a new set beside the gzipped", [2]int{rows(plain), rows(packed)}, [2]int{15, 40})

	for i, part := range Glob(t, folder+"/*.gz") {
		Check(t, os.Rename(part, fmt.Sprintf("%s_%05d.gz", plain, i+1)))
	}
	Equal(t, "the first release's names", [2]int{rows(plain), rows(packed)}, [2]int{15, 40})
}

func TestKeepSparesAFileThatTookAPartsName(t *testing.T) {
	l, folder := newLine(t), t.TempDir()
	p := program(t, "capture", l.slave.Name(), "-q", "-w", folder+"/bus.pcapng", "--rotate-size=1kB", "--keep=2").start()
	first := folder + "/bus_00001.pcapng"
	eventually(t, "the first part", func() bool { return exists(first) })
	Check(t, os.Remove(first))
	Check(t, os.WriteFile(first, []byte("mine"), 0o600))
	l.send(traffic(100))
	l.awaitRead()
	p.interrupt().expect(0)
	Equal(t, "the file", string(Read(t, first)), "mine")
	Equal(t, "files", len(Glob(t, folder+"/*")), 3)
}

func TestAPtyThatAHostHasOpenIsRefused(t *testing.T) {
	l := newLine(t) // this process has made it, and holds both ends
	link := filepath.Join(t.TempDir(), "tmcl")
	Check(t, os.Symlink(l.slave.Name(), link))
	host := command(t, "sleep", "600")
	host.Stdin = l.slave
	host.ExtraFiles = []*os.File{newLine(t).master} // to have made another pty is no excuse
	host.start()
	before := *l.settings()
	for _, name := range []string{l.slave.Name(), link} {
		Contains(t, tool(t, 2, "capture", name, "--duration", "1s").stderr.String(), fmt.Sprintf("in use by sleep (process %d)", host.Process.Pid))
	}
	Equal(t, "the host's settings", *l.settings(), before)
	Check(t, host.Process.Kill())
	host.wait()
	tool(t, 0, "capture", link, "--duration", "50ms")
}
