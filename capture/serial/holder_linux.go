package serial

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// holder names a process that has the device open, without touching the
// device. Only root sees other users' processes, so it reads lock files too.
func holder(device string, port *unix.Stat_t) string {
	for _, descriptor := range descriptorsOf("[0-9]*") {
		if !isOpenOn(descriptor, port) {
			continue
		}
		pid, _, _ := strings.Cut(strings.TrimPrefix(descriptor, "/proc/"), "/")
		if isPty(port) && hasMade(pid, port) {
			continue
		}
		if isOpenOn(descriptor, port) { // still: a child of the maker has both ends only until its exec
			return describeProcess(pid)
		}
	}
	target, err := filepath.EvalSymlinks(device)
	if err != nil {
		return ""
	}
	pid := contents("/var/lock/LCK.." + filepath.Base(target))
	if pid == "" || processName(pid) == "" { // no lock, or a stale one
		return ""
	}
	return describeProcess(pid)
}

// descriptorsOf returns the paths in /proc of what the processes that match a pattern have open.
func descriptorsOf(pids string) []string {
	descriptors, _ := filepath.Glob("/proc/" + pids + "/fd/*") // the pattern is valid
	return descriptors
}

func isOpenOn(descriptor string, port *unix.Stat_t) bool {
	open, isDevice := deviceOf(descriptor)
	isNamesake := isPty(port) && open.Dev != port.Dev // each container numbers its ptys from 0
	return isDevice && open.Rdev == port.Rdev && !isNamesake
}

// deviceOf returns the character device that a descriptor in /proc is open on.
func deviceOf(descriptor string) (stat unix.Stat_t, isDevice bool) {
	// Only devices get a stat, which could hang on a network file.
	target, err := os.Readlink(descriptor)
	if err != nil || !strings.HasPrefix(target, "/dev/") {
		return stat, false
	}
	err = unix.Stat(descriptor, &stat)
	return stat, err == nil && stat.Mode&unix.S_IFMT == unix.S_IFCHR
}

var ptyIndex = regexp.MustCompile(`tty-index:\D*(\d+)`)

// hasMade reports whether a process holds a pty's master. It is then the bus, and no host on it.
func hasMade(pid string, pty *unix.Stat_t) bool {
	const masterMajor, masterMinor = 5, 2 // /dev/ptmx
	return slices.ContainsFunc(descriptorsOf(pid), func(descriptor string) bool {
		open, isDevice := deviceOf(descriptor)
		if !isDevice || open.Rdev != unix.Mkdev(masterMajor, masterMinor) {
			return false
		}
		info, _ := os.ReadFile(strings.Replace(descriptor, "/fd/", "/fdinfo/", 1))
		index := ptyIndex.FindSubmatch(info) // an old kernel does not say which pty it is
		return index == nil || string(index[1]) == strconv.Itoa(int(unix.Minor(pty.Rdev)))
	})
}

func processName(pid string) string { return contents("/proc/" + pid + "/comm") }

func describeProcess(pid string) string { return fmt.Sprintf("%s (process %s)", processName(pid), pid) }
