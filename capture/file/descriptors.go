package file

import (
	"maps"
	"regexp"
	"strings"
)

const (
	maxDescriptors   = 4096
	maxThreads       = 4096
	stderrDescriptor = 2
)

var serialPath = regexp.MustCompile(`^/dev/(tty[A-Z]|pts/|serial/|rfcomm)`)

// openFile is what a descriptor stands for.
type openFile struct {
	path string
	bus  busKey // with no name if the file is no bus
}

func (f openFile) isBus() bool { return f.bus.name != "" }

// process holds the descriptors that some threads share.
type process struct {
	files    map[string]openFile
	isForked bool // the trace shows that it is a process of its own
}

// descriptors follows the open files of each thread in a trace. A trace may not
// show how a thread began. Such a thread is taken to share the buses of the
// others like it, unless it shows that its descriptor is another file.
type descriptors struct {
	threads map[string]*process
	common  map[string]openFile // the buses of those threads
}

func newDescriptors() descriptors {
	return descriptors{threads: map[string]*process{}, common: map[string]openFile{}}
}

func (d descriptors) process(thread string) *process {
	p := d.threads[thread]
	if p == nil {
		p = &process{files: map[string]openFile{}}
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
		p = &process{files: map[string]openFile{}, isForked: true}
		if !from.isForked {
			maps.Copy(p.files, d.common)
		}
		maps.Copy(p.files, from.files)
	}
	maps.Copy(p.files, early.files)
	delete(d.threads, child)
	d.setProcess(child, p)
}

// executed forgets what a child has inherited, since ports are opened to close
// then. One that stays open shows itself by its path or by a TMCL frame.
func (d descriptors) executed(thread string) {
	if p := d.process(thread); p.isForked {
		clear(p.files)
	}
}

func (d descriptors) exited(thread string) { delete(d.threads, thread) }

func (d descriptors) set(thread, descriptor string, f openFile) {
	p := d.process(thread)
	if len(p.files) < maxDescriptors {
		p.files[descriptor] = f
	}
	isCommon := f.isBus() && !p.isForked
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

// opened takes a descriptor as a bus if its path is a serial port's. The first
// three are the program's own terminal.
func (d descriptors) opened(thread, descriptor, path string) openFile {
	f := openFile{path: path}
	name, _, _ := strings.Cut(path, "<") // -yy adds the device's numbers
	if serialPath.MatchString(name) && number(descriptor) > stderrDescriptor {
		f.bus.name = name
	}
	d.closed(thread, descriptor)
	d.set(thread, descriptor, f)
	return f
}

// find returns a thread's file. The path is empty unless strace ran with -y.
func (d descriptors) find(thread, descriptor, path string) openFile {
	p := d.process(thread)
	own, isOwn := p.files[descriptor]
	common, isCommon := d.common[descriptor]
	switch {
	case path != "" && isCommon && path == common.path:
		return common
	case path != "" && path != own.path:
		return d.opened(thread, descriptor, path)
	case isOwn || p.isForked:
		return own
	}
	return common
}

// adopt makes a bus of a file that is no serial port. It is named after the
// descriptor, and kept apart from what other processes have open under that number.
func (d descriptors) adopt(thread, descriptor string, f openFile) openFile {
	taken := map[busKey]bool{}
	for _, p := range d.threads {
		taken[p.files[descriptor].bus] = true
	}
	f.bus = busKey{name: "fd" + descriptor}
	for taken[f.bus] {
		f.bus.namesake++
	}
	d.set(thread, descriptor, f)
	return f
}
