//go:build unix

package merge

import (
	"os"
	ossignal "os/signal"
	"syscall"
)

// notifyOnContinue tells c each time that the process goes on after a stop.
func notifyOnContinue(c chan<- os.Signal) (cancel func()) {
	ossignal.Notify(c, syscall.SIGCONT)
	return func() { ossignal.Stop(c) }
}
