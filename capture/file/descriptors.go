package file

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

const (
	maxDescriptors   = 4096
	maxThreads       = 4096
	stderrDescriptor = 2
)

var (
	serialPath   = regexp.MustCompile(`^/dev/(tty[A-Z]|serial/|rfcomm)`)
	virtualPath  = regexp.MustCompile(`^/dev/(null|zero|u?random|shm/)`)
	terminalPath = regexp.MustCompile(`^/dev/(ptmx$|tty\d*$|console$|std|fd/)`)
	// streamPath is what -y and -yy show for a socket or a pipe.
	streamPath = regexp.MustCompile(`^[\w-]+:\[`)
)

// openFile is what a descriptor stands for.
type openFile struct {
	path string
	// port is nil for a file on a disk until it is written to, since a program
	// reads thousands. A path may yet prove to be a link to a port.
	port     *port
	namesake int
	last     capture.Direction // of a file in doubt
}

// doubt comes before a transfer on a descriptor that may have become another
// file unseen. It begins a new port wherever TMCL could begin, or seems to end.
func (f *openFile) doubt(direction capture.Direction, data []byte) {
	const longestTextInFrame = 5 // a value and a checksum
	isSent := direction == capture.TX
	mayBegin := isSent && f.last == capture.RX || len(data) >= frameSize
	// A line of ASCII mode has a CR.
	isProse := isSent && len(data) > longestTextInFrame && text.IsText(data) && !slices.Contains(data, '\r')
	if f.port.isKept() && isProse || !f.port.isKept() && !f.port.proof.hasBegun() && mayBegin {
		f.port = &port{name: f.port.name, namesake: f.port.namesake}
	}
	f.last = direction
}

// isLink reports whether a file is a bus, or likely to become one.
func (f *openFile) isLink() bool {
	return f != nil && f.port != nil && (f.port.isKept() || f.port.isDevice)
}

// process holds the descriptors that some threads share.
type process struct {
	files    map[string]*openFile
	isForked bool // the trace shows that it is a process of its own
}

// descriptors follows the open files of each thread in a trace. A trace may not
// show how a thread began. Such a thread is taken to share the files of the
// others like it, unless it shows that its descriptor is another file.
type descriptors struct {
	threads map[string]*process
	common  map[string]*openFile // the files of those threads
	devices map[string]*port     // by path, since one device is one port however often it is opened
}

func newDescriptors() descriptors {
	return descriptors{threads: map[string]*process{}, common: map[string]*openFile{}, devices: map[string]*port{}}
}

func (d descriptors) process(thread string) *process {
	p := d.threads[thread]
	if p == nil {
		p = &process{files: map[string]*openFile{}}
		d.setProcess(thread, p)
	}
	return p
}

func (d descriptors) setProcess(thread string, p *process) {
	if len(d.threads) < maxThreads {
		d.threads[thread] = p
	}
}

// started takes note of a new thread or process, which may have made calls already.
func (d descriptors) started(parent, child string, sharesFiles bool) {
	from, early := d.process(parent), d.process(child)
	p := from
	if !sharesFiles {
		p = &process{files: map[string]*openFile{}, isForked: true}
		if !from.isForked {
			maps.Copy(p.files, d.common)
		}
		maps.Copy(p.files, from.files)
	}
	maps.Copy(p.files, early.files)
	delete(d.threads, child)
	d.setProcess(child, p)
}

// executed forgets a program's files, since ports are opened to close then.
// One that stays open shows itself by its path or by its TMCL.
func (d descriptors) executed(thread string) {
	for descriptor := range d.process(thread).files {
		d.closed(thread, descriptor)
	}
}

func (d descriptors) exited(thread string) { delete(d.threads, thread) }

func (d descriptors) set(thread, descriptor string, f *openFile) {
	d.closed(thread, descriptor)
	descriptor = strings.Clone(descriptor) // or it would keep its whole block of lines
	p := d.process(thread)
	if len(p.files) < maxDescriptors {
		p.files[descriptor] = f
	}
	isCommon := !p.isForked && (f.isLink() || !d.common[descriptor].isLink())
	if isCommon && len(d.common) < maxDescriptors {
		d.common[descriptor] = f
	}
}

func (d descriptors) closed(thread, descriptor string) {
	p := d.process(thread)
	if !p.isForked && p.files[descriptor] == d.common[descriptor] {
		delete(d.common, descriptor)
	}
	delete(p.files, descriptor)
}

// opened gives a descriptor a new file. The path is empty if the trace does not
// show it, and the flags if it does not show the call that opened it.
func (d descriptors) opened(thread, descriptor, path, flags string) *openFile {
	f := &openFile{path: path}
	name := f.name()
	isPTY := strings.HasPrefix(name, "/dev/pts/")
	switch {
	case name == "" || streamPath.MatchString(name):
		f.port = &port{name: "fd" + descriptor, namesake: func() int { return d.number(f) }}
	case terminalPath.MatchString(name), isPTY && flags == "" && number(descriptor) <= stderrDescriptor:
		f.port = &port{name: name}
	case isPTY: // a program inherits its terminal, and opens its port
		f.port = d.device(name, flags != "")
	case serialPath.MatchString(name), strings.Contains(flags, "O_RDWR|O_NOCTTY"),
		strings.HasPrefix(name, "/dev/") && !virtualPath.MatchString(name):
		f.port = d.device(name, true)
	}
	d.set(thread, descriptor, f)
	return f
}

// name leaves out the device's numbers, which -yy adds.
func (f *openFile) name() string {
	name, _, _ := strings.Cut(f.path, "<")
	return name
}

func (d descriptors) device(name string, isNoTerminal bool) *port {
	p := d.devices[name]
	if p == nil {
		p = &port{name: name}
		if len(d.devices) < maxPorts {
			d.devices[name] = p
		}
	}
	p.isDevice = p.isDevice || isNoTerminal
	return p
}

// find returns a thread's file. The path is empty unless strace ran with -y.
func (d descriptors) find(thread, descriptor, path string) *openFile {
	p := d.process(thread)
	own, common := p.files[descriptor], d.common[descriptor]
	switch {
	case own != nil && (path == "" || path == own.path):
		return own
	case common != nil && (path == "" && !p.isForked || path != "" && path == common.path):
		return common
	}
	return d.opened(thread, descriptor, path, "")
}

// number keeps a bus that is named after its descriptor apart from those that
// other processes have open under that name.
func (d descriptors) number(f *openFile) int {
	taken := map[int]bool{}
	for _, p := range d.threads {
		for _, other := range p.files {
			if other != f && other.isLink() && other.port.name == f.port.name {
				taken[other.namesake] = true
			}
		}
	}
	for taken[f.namesake] {
		f.namesake++
	}
	return f.namesake
}
