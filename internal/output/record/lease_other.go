//go:build !linux

package record

import "os"

func takeLease(*os.File) bool { return false }

func returnLease(*os.File) {}
