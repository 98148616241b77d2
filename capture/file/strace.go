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
	dumped     []byte
}

func newStrace([]string) parser {
	return &strace{ports: map[string]string{}, unfinished: map[string]string{}}
}

const straceString = `"((?:[^"\\]|\\.)*)"`

var (
	straceThread  = regexp.MustCompile(`^(?:\[pid +(\d+)\]|(\d+)) +`)
	straceCall    = regexp.MustCompile(`(?:^| )(\w+\(|<\.\.\. \w+ resumed> ?)`)
	straceOpen    = regexp.MustCompile(`^open(?:at)?\([^"]*` + straceString + `.* = (\d+)`)
	straceOnFile  = regexp.MustCompile(`^(read|write|recv|send|recvfrom|sendto|readv|writev|close)\((\d+)(?:<(.*?)>+)?(?:, |\)|$)`)
	straceData    = regexp.MustCompile(`^` + straceString + `(\.\.\.)?, .*\) += (\d+)`)
	straceNothing = regexp.MustCompile(`\) += (-1|0|\?)( |$)`)
	straceProof   = regexp.MustCompile(`^(execve|brk|mmap2?|open(at)?|close|ioctl|futex|p?poll|p?select6?|epoll_\w+|\w*sleep|\w*stat\w*)\(|^(read|write)\(\d+(<.*>)?, ".*, \d+\) += \d+`)
	straceDump    = regexp.MustCompile(`^\| [[:xdigit:]]{5}  (.*)`)
	serialPath    = regexp.MustCompile(`^/dev/(tty[A-Z]|pts/|serial/|rfcomm)`)
)

const maxDescriptors = 4096

func (t *strace) line(s string, out *output) result {
	if m := straceDump.FindStringSubmatch(s); m != nil { // -e read= and -e write= show the bytes again
		if t.cut != nil && len(t.dumped) < maxLine {
			t.dumped = append(t.dumped, dumpBytes(m[1])...)
		}
		return ignored
	}
	t.finish(out)
	thread := ""
	if m := straceThread.FindStringSubmatch(s); m != nil {
		thread, s = m[1]+m[2], s[len(m[0]):]
	}
	at := straceCall.FindStringSubmatchIndex(s)
	if at == nil {
		if strings.Contains(s, "+++ ") || strings.Contains(s, "--- SIG") {
			return ignored
		}
		return skipped
	}
	t.clock.stamp(s[:at[2]] + " ")
	call := s[at[2]:]
	if call[0] == '<' {
		call = t.unfinished[thread] + s[at[3]:]
		delete(t.unfinished, thread)
	}
	start, isUnfinished := strings.CutSuffix(call, " <unfinished ...>")
	switch {
	case isUnfinished && strings.HasPrefix(call, "write("):
		// The reply may be read, in another thread, before this returns.
		call = start + ") = " + start[strings.LastIndexByte(start, ' ')+1:]
	case isUnfinished:
		if len(t.unfinished) < maxDescriptors && len(start) < 4096 {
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

func (t *strace) call(s string, out *output) result {
	if m := straceOpen.FindStringSubmatch(s); m != nil {
		delete(t.ports, m[2])
		t.consider(m[2], m[1])
		return ignored
	}
	m := straceOnFile.FindStringSubmatch(s)
	if m == nil {
		return ignored
	}
	name, descriptor, rest := m[1], m[2], s[len(m[0]):]
	if name == "close" {
		delete(t.ports, descriptor)
		return ignored
	}
	t.consider(descriptor, m[3])
	direction := capture.RX
	if name[0] == 'w' || name[0] == 's' {
		direction = capture.TX
	}
	transfer := straceData.FindStringSubmatch(rest)
	var data []byte
	ok := transfer != nil
	if ok {
		data, ok = unescape(transfer[1])
	}
	if t.ports[descriptor] == "" && direction == capture.TX && serialframe.Is(data) && len(t.ports) < maxDescriptors {
		t.ports[descriptor] = "fd" + descriptor
	}
	switch {
	case t.ports[descriptor] == "" || straceNothing.MatchString(rest) && !ok:
		return ignored
	case !ok:
		return broken
	}
	bus, length := out.bus(busKey{name: t.ports[descriptor]}), number(transfer[3])
	if length > len(data) {
		t.cut, t.length = &capture.Chunk{Bus: bus, Time: t.clock.now, Direction: direction, Data: data}, length
	} else {
		out.serial(bus, t.clock.now, direction, data[:length])
	}
	return parsed
}

// consider takes a descriptor as a bus if its path is a serial port's. The
// first three are the program's own terminal.
func (t *strace) consider(descriptor, escapedPath string) {
	path, _ := unescape(escapedPath)
	if name, _, _ := strings.Cut(string(path), "<"); serialPath.MatchString(name) && number(descriptor) > 2 && len(t.ports) < maxDescriptors {
		t.ports[descriptor] = name
	}
}

// finish passes on a transfer that strace shortened, completed from its dump if there was one.
func (t *strace) finish(out *output) result {
	if c := t.cut; c != nil {
		if len(t.dumped) > len(c.Data) {
			c.Data = t.dumped[:min(len(t.dumped), t.length)]
		}
		if out.serial(c.Bus, c.Time, c.Direction, c.Data); len(c.Data) < t.length {
			out.gap(c.Bus, c.Time, t.length-len(c.Data), "strace shortened a string; run it with -s 4096")
		}
		t.cut, t.dumped = nil, nil
	}
	return ignored
}
