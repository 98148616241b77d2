package file

import (
	"regexp"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
)

// strace reads a trace of the host program's system calls. A descriptor is a
// bus if it is a serial port, or once a TMCL frame is written to it.
type strace struct {
	clock      clock
	ports      map[string]string // the bus's name, by descriptor
	unfinished map[string]string // the start of a call, by thread
	cut        *capture.Chunk    // a transfer that was too long for its string
	length     int               // how long it was
	dumped     []byte            // its bytes, from the dump below it
}

func newStrace([]string) parser {
	return &strace{ports: map[string]string{}, unfinished: map[string]string{}}
}

const (
	straceString    = `"((?:[^"\\]|\\.)*)"`
	straceFileCalls = `read|write|recv|send|recvfrom|sendto|readv|writev|close`
)

var (
	straceThread  = regexp.MustCompile(`^(?:\[pid +(\d+)\]|(\d+)) +`)
	straceCall    = regexp.MustCompile(`(?:^| )(\w+\(|<\.\.\. \w+ resumed> ?)`)
	straceOpen    = regexp.MustCompile(`^open(?:at)?\([^"]*` + straceString + `.* = (\d+)`)
	straceOnFile  = regexp.MustCompile(`^(` + straceFileCalls + `)\((\d+)(?:<(.*?)>+)?(?:, |\)|$)`)
	straceData    = regexp.MustCompile(`^` + straceString + `(\.\.\.)?, .*\) += (\d+)`)
	straceNothing = regexp.MustCompile(`\) += (-1|0|\?)( |$)`)
	straceDump    = regexp.MustCompile(`^\| [[:xdigit:]]{5}  (.*)`)
	serialPath    = regexp.MustCompile(`^/dev/(tty[A-Z]|pts/|serial/|rfcomm)`)

	// straceProof matches the calls that any program makes.
	straceProof = regexp.MustCompile(
		`^(execve|brk|mmap2?|open(at)?|close|ioctl|futex|p?poll|p?select6?|epoll_\w+|\w*sleep|\w*stat\w*)\(` +
			`|^(read|write)\(\d+(<.*>)?, ".*, \d+\) += \d+`)
)

const (
	maxDescriptors   = 4096
	maxThreads       = 4096
	maxUnfinished    = 4096 // the length of a call's start that is kept
	stderrDescriptor = 2
)

func (t *strace) line(s string, out *output) result {
	if m := straceDump.FindStringSubmatch(s); m != nil { // -e read= and -e write= show the bytes again
		if t.cut != nil && len(t.dumped) < maxLine {
			t.dumped = append(t.dumped, dumpBytes(m[1])...)
		}
		return ignored
	}
	t.flushCut(out)
	thread := ""
	if m := straceThread.FindStringSubmatch(s); m != nil {
		thread = m[1] + m[2] // only one of them has matched
		s = s[len(m[0]):]
	}
	at := straceCall.FindStringSubmatchIndex(s)
	if at == nil {
		isExitOrSignal := strings.Contains(s, "+++ ") || strings.Contains(s, "--- SIG")
		if isExitOrSignal {
			return ignored
		}
		return skipped
	}
	prefix, call, arguments := s[:at[2]], s[at[2]:], s[at[3]:]
	t.clock.stamp(prefix + " ")
	isResumed := call[0] == '<'
	if isResumed {
		call = t.unfinished[thread] + arguments
		delete(t.unfinished, thread)
	}
	start, isUnfinished := strings.CutSuffix(call, " <unfinished ...>")
	switch {
	case isUnfinished && strings.HasPrefix(call, "write("):
		// The reply may be read, in another thread, before this returns, so
		// take it that all was written.
		length := start[strings.LastIndexByte(start, ' ')+1:]
		call = start + ") = " + length
	case isUnfinished:
		if len(t.unfinished) < maxThreads && len(start) < maxUnfinished {
			t.unfinished[thread] = start
		}
		return ignored
	}
	r := t.call(call, out)
	if r == ignored && straceProof.MatchString(call) {
		return header // a program makes thousands of calls before it opens the port
	}
	return r
}

// call reads one whole system call.
func (t *strace) call(s string, out *output) result {
	if m := straceOpen.FindStringSubmatch(s); m != nil {
		path, descriptor := m[1], m[2]
		delete(t.ports, descriptor)
		t.consider(descriptor, path)
		return ignored
	}
	m := straceOnFile.FindStringSubmatch(s)
	if m == nil {
		return ignored
	}
	name, descriptor, path := m[1], m[2], m[3]
	if name == "close" {
		delete(t.ports, descriptor)
		return ignored
	}
	t.consider(descriptor, path)
	direction := capture.RX
	if strings.HasPrefix(name, "write") || strings.HasPrefix(name, "send") {
		direction = capture.TX
	}
	return t.transfer(descriptor, direction, s[len(m[0]):], out)
}

// transfer reads the rest of a read or write, from its string on.
func (t *strace) transfer(descriptor string, direction capture.Direction, s string, out *output) result {
	data, length, ok := transferred(s)
	sendsTMCL := direction == capture.TX && serialframe.Is(data)
	if sendsTMCL && t.ports[descriptor] == "" {
		t.addPort(descriptor, "fd"+descriptor)
	}
	port := t.ports[descriptor]
	switch {
	case port == "":
		return ignored
	case !ok && straceNothing.MatchString(s):
		return ignored
	case !ok:
		return broken
	}
	bus := out.bus(busKey{name: port})
	if length > len(data) {
		t.cut = &capture.Chunk{Bus: bus, Time: t.clock.now, Direction: direction, Data: data}
		t.length = length
	} else {
		out.serial(bus, t.clock.now, direction, data[:length])
	}
	return parsed
}

// transferred returns the bytes that strace shows, and the count that the call returned.
func transferred(s string) (data []byte, length int, ok bool) {
	m := straceData.FindStringSubmatch(s)
	if m == nil {
		return nil, 0, false
	}
	data, ok = unescape(m[1])
	return data, number(m[3]), ok
}

// consider takes a descriptor as a bus if its path is a serial port's. The
// first three are the program's own terminal.
func (t *strace) consider(descriptor, escapedPath string) {
	path, _ := unescape(escapedPath)
	name, _, _ := strings.Cut(string(path), "<") // -yy adds the device's numbers
	if serialPath.MatchString(name) && number(descriptor) > stderrDescriptor {
		t.addPort(descriptor, name)
	}
}

func (t *strace) addPort(descriptor, name string) {
	if len(t.ports) < maxDescriptors {
		t.ports[descriptor] = name
	}
}

func (t *strace) finish(out *output) result {
	t.flushCut(out)
	return ignored
}

// flushCut passes on a transfer that strace shortened, completed from its dump if there was one.
func (t *strace) flushCut(out *output) {
	c := t.cut
	if c == nil {
		return
	}
	if len(t.dumped) > len(c.Data) {
		c.Data = t.dumped[:min(len(t.dumped), t.length)]
	}
	out.serial(c.Bus, c.Time, c.Direction, c.Data)
	if lost := t.length - len(c.Data); lost > 0 {
		out.gap(c.Bus, c.Time, lost, "strace shortened a string; run it with -s 4096")
	}
	t.cut, t.dumped = nil, nil
}
