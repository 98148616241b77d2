package file

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
)

// strace reads a trace of the host program's system calls. Each open file is a port.
type strace struct {
	clock       clock
	deltas      bool // -r: each time counts from the line before
	files       descriptors
	showsCloses bool              // so it shows when a descriptor becomes another file
	unfinished  map[string]string // the start of a call, by thread
	interrupted string            // the start of a line that strace broke with a remark
	cut         *capture.Chunk    // a transfer that was too long for its string
	length      int               // how long it was
	dumped      []byte            // its bytes, from the dump below it
}

func newStrace(head []string) parser {
	return &strace{
		clock:      clock{head: head},
		deltas:     slices.ContainsFunc(head, hasDelta),
		files:      newDescriptors(),
		unfinished: map[string]string{},
	}
}

// hasDelta reports whether a line has a time of under a second, which only -r prints.
func hasDelta(s string) bool {
	_, s = cutThread(s)
	return strings.HasPrefix(s, "0.") && bareSeconds.MatchString(s)
}

// cutThread takes the number that -f adds off the start of a line.
func cutThread(s string) (thread, rest string) {
	m := straceThread.FindStringSubmatch(s)
	if m == nil {
		return "", s
	}
	return m[1] + m[2], s[len(m[0]):] // only one of them has matched
}

const (
	straceString    = `"((?:[^"\\]|\\.)*)"`
	straceFileCalls = `read|write|recv|send|recvfrom|sendto|readv|writev|close`
)

var (
	straceThread  = regexp.MustCompile(`^(?:\[pid +(\d+)\]|(\d+)) +`)
	straceCall    = regexp.MustCompile(`(?:^| )(\w+\(|<\.\.\. \w+ resumed> ?)`)
	straceOpen    = regexp.MustCompile(`^open(?:at)?\([^"]*` + straceString + `(.*) = (\d+)(?:<(.*?)>+(?: |$))?`)
	straceDup     = regexp.MustCompile(`^(?:dup[23]?\((\d+)(?:<(.*?)>+)?[,)]|fcntl(?:64)?\((\d+)(?:<(.*?)>+)?, F_DUPFD).* = (\d+)`)
	straceNew     = regexp.MustCompile(`^(?:socket|accept4?|creat)\(.* = (\d+)|^(?:pipe2?|socketpair)\(.*\[(\d+)\S*, (\d+)`)
	straceOnFile  = regexp.MustCompile(`^(` + straceFileCalls + `)\((\d+)(?:<(.*?)>+)?(?:, |\)|$)`)
	straceData    = regexp.MustCompile(`^` + straceString + `(\.\.\.)?, .*\) += (\d+)`)
	straceVector  = regexp.MustCompile(`\{(?:iov_base=)?` + straceString + `(\.\.\.)?, `)
	straceCount   = regexp.MustCompile(`\], \d+\) += (\d+)`)
	straceNothing = regexp.MustCompile(`\) += (-1|0|\?)( |$)`)
	straceDump    = regexp.MustCompile(`^\| [[:xdigit:]]{5}  (.*)`)
	straceStart   = regexp.MustCompile(`^(?:clone3?|v?fork)\(.* = (\d+)`)
	straceExec    = regexp.MustCompile(`^execve(?:at)?\(.* = 0`)
	straceRemark  = regexp.MustCompile(`(?:/[\w/]*)?strace: Process \d+ attached$`)
	straceEvent   = regexp.MustCompile(`\+\+\+ |--- SIG`) // an exit or a signal

	// straceProof matches the calls that any program makes.
	straceProof = regexp.MustCompile(
		`^(execve|brk|mmap2?|open(at)?|close|ioctl|futex|p?poll|p?select6?|epoll_\w+|\w*sleep|\w*stat\w*)\(` +
			`|^(read|write)\(\d+(<.*>)?, ".*, \d+\) += \d+`)
)

const maxUnfinished = 4096 // the length of a call's start that is kept

func (t *strace) line(s string, out *output) result {
	if m := straceDump.FindStringSubmatch(s); m != nil { // -e read= and -e write= show the bytes again
		if t.cut != nil && len(t.dumped) < maxLine {
			t.dumped = append(t.dumped, dumpBytes(m[1])...)
		}
		return ignored
	}
	t.flushCut(out)
	if t.interrupted != "" {
		s, t.interrupted = t.interrupted+" "+s, ""
	}
	if at := straceRemark.FindStringIndex(s); at != nil {
		t.interrupted = s[:min(at[0], maxUnfinished)]
		return ignored
	}
	thread, s := cutThread(s)
	at := straceCall.FindStringSubmatchIndex(s)
	if at == nil {
		return t.event(thread, s)
	}
	prefix, call, arguments := s[:at[2]], s[at[2]:], s[at[3]:]
	t.setTime(prefix)
	isResumed := call[0] == '<'
	if isResumed {
		if t.unfinished[thread] == "" { // the first thread has no number until there is a second
			t.unfinished[thread] = t.unfinished[""]
			delete(t.unfinished, "")
		}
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
	r := t.call(thread, call, out)
	if r == ignored && straceProof.MatchString(call) {
		return header // a program makes thousands of calls before it opens the port
	}
	return r
}

func (t *strace) setTime(prefix string) {
	before := t.clock.now.Nanos
	_, found := t.clock.stamp(prefix + " ")
	if found && t.deltas {
		t.clock.now.Nanos += before
	}
}

// event reads a line that is no call.
func (t *strace) event(thread, s string) result {
	at := straceEvent.FindStringIndex(s)
	if at == nil {
		return skipped
	}
	t.setTime(s[:at[0]])
	if isExit := s[at[0]] == '+'; isExit {
		t.files.exited(thread)
	}
	return ignored
}

// call reads one whole system call.
func (t *strace) call(thread, s string, out *output) result {
	m := straceOnFile.FindStringSubmatch(s)
	if m == nil {
		t.follow(thread, s)
		return ignored
	}
	name, descriptor, path := m[1], m[2], m[3]
	if name == "close" {
		t.showsCloses = true
		t.files.closed(thread, descriptor)
		return ignored
	}
	direction := capture.RX
	if strings.HasPrefix(name, "write") || strings.HasPrefix(name, "send") {
		direction = capture.TX
	}
	file := t.files.find(thread, descriptor, unescapePath(path))
	if file.port == nil && direction == capture.TX {
		file.port = &port{name: file.name()}
	}
	if file.port == nil {
		return ignored
	}
	return t.transfer(file, direction, s[len(m[0]):], out)
}

// follow reads a call that may change what the descriptors stand for.
func (t *strace) follow(thread, s string) {
	if m := straceOpen.FindStringSubmatch(s); m != nil {
		path := cmp.Or(m[4], m[1]) // -y shows where a link leads
		t.files.opened(thread, m[3], unescapePath(path), m[2])
	} else if m := straceDup.FindStringSubmatch(s); m != nil {
		t.files.set(thread, m[5], t.files.find(thread, m[1]+m[3], unescapePath(m[2]+m[4])))
	} else if m := straceNew.FindStringSubmatch(s); m != nil {
		for descriptor := range strings.FieldsSeq(strings.Join(m[1:], " ")) {
			t.files.opened(thread, descriptor, "", "")
		}
	} else if m := straceStart.FindStringSubmatch(s); m != nil {
		t.files.started(thread, m[1], strings.Contains(s, "CLONE_FILES"))
	} else if straceExec.MatchString(s) {
		t.files.executed(thread)
	}
}

func unescapePath(s string) string {
	path, _ := unescape(s)
	return string(path)
}

// transfer reads the rest of a read or write, from its string on.
func (t *strace) transfer(file *openFile, direction capture.Direction, s string, out *output) result {
	data, length, ok := transferred(s)
	if !ok && straceNothing.MatchString(s) {
		return ignored
	}
	if file.path == "" && !t.showsCloses {
		file.doubt(direction, data)
	}
	p := file.port
	bus := out.on(p)
	switch {
	case !ok && (p.isKept() || p.isDevice && out.options.Choose == nil):
		return broken
	case !ok: // strace prints the data of some sockets as structures
		out.unreadable(bus, t.clock.now, out.line)
		return ignored
	case length > len(data):
		t.cut = &capture.Chunk{Bus: bus, Time: t.clock.now, Direction: direction, Data: data}
		t.length = length
	default:
		out.serial(bus, t.clock.now, direction, data[:length])
	}
	return parsed
}

// transferred returns the bytes that strace shows, and the count that the call returned.
func transferred(s string) (data []byte, length int, ok bool) {
	if strings.HasPrefix(s, "[{") {
		return gathered(s)
	}
	m := straceData.FindStringSubmatch(s)
	if m == nil {
		return nil, 0, false
	}
	data, ok = unescape(m[1])
	return data, number(m[3]), ok
}

// gathered is transferred for readv and writev. It stops at a string that strace shortened.
func gathered(s string) (data []byte, length int, ok bool) {
	vectors, counts := straceVector.FindAllStringSubmatch(s, -1), straceCount.FindAllStringSubmatch(s, -1)
	if vectors == nil || counts == nil {
		return nil, 0, false
	}
	for _, m := range vectors {
		piece, ok := unescape(m[1])
		if !ok {
			return nil, 0, false
		}
		data = append(data, piece...)
		if isShortened := m[2] != ""; isShortened {
			break
		}
	}
	return data, number(counts[len(counts)-1][1]), true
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
