//go:build !unix

package merge

import "os"

// notifyOnContinue tells c nothing, since no signal stops a process here.
func notifyOnContinue(chan<- os.Signal) (cancel func()) { return func() {} }
