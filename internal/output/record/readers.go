package record

import "os"

// readers stands for the other programs that may have a file open.
type readers struct {
	file    *os.File
	areSeen bool // the system tells of them
}

// readersOf takes a new file. That has no reader yet, so a refused lease means that its file system gives none.
func readersOf(file *os.File) readers {
	r := readers{file: file, areSeen: takeLease(file)}
	r.letIn()
	return r
}

// lockOut reports false if a reader is seen. Otherwise any that comes waits for letIn.
func (r readers) lockOut() bool { return !r.areSeen || takeLease(r.file) }

func (r readers) letIn() {
	if r.areSeen {
		returnLease(r.file)
	}
}
