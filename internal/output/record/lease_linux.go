package record

import (
	"os"

	"golang.org/x/sys/unix"
)

// takeLease succeeds only if the file is open nowhere else. An open then waits
// until the lease is returned, and sends us SIGIO, which Go ignores.
func takeLease(file *os.File) bool {
	_, err := unix.FcntlInt(file.Fd(), unix.F_SETLEASE, unix.F_WRLCK)
	return err == nil
}

func returnLease(file *os.File) {
	_, _ = unix.FcntlInt(file.Fd(), unix.F_SETLEASE, unix.F_UNLCK) // it fails only if the lease has lapsed
}
