package record

import "os"

// readers stands for the other programs that may have a file open.
type readers struct {
	file *os.File
	// areSeen is set by the first lease. Until then a refusal may mean that the file system gives none.
	areSeen bool
}

func readersOf(file *os.File) readers {
	r := readers{file: file}
	r.lockOut()
	r.letIn()
	return r
}

// lockOut reports false if a reader is seen. Otherwise any that comes waits for letIn.
func (r *readers) lockOut() bool {
	hasLease := takeLease(r.file)
	r.areSeen = r.areSeen || hasLease
	return hasLease || !r.areSeen
}

func (r *readers) letIn() {
	if r.areSeen {
		returnLease(r.file)
	}
}
