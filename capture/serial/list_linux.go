package serial

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sys/unix"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// List returns the serial ports. It opens none, since that would raise RTS.
func List() ([]Port, error) {
	devices, err := filepath.Glob("/sys/class/tty/*/device")
	if err != nil {
		return nil, err
	}
	stable := map[string]string{}                    // the name that survives replugging, by device
	links, _ := filepath.Glob("/dev/serial/by-id/*") // the pattern is valid
	for _, link := range links {
		if target, err := filepath.EvalSymlinks(link); err == nil {
			stable[target] = link
		}
	}
	var ports []Port
	for _, device := range devices {
		tty := filepath.Dir(device)
		if contents(tty+"/type") == "0" { // a UART slot with no UART
			continue
		}
		p := Port{Device: "/dev/" + filepath.Base(tty)}
		if driver, err := os.Readlink(device + "/driver"); err == nil {
			p.Description = filepath.Base(driver)
		}
		if link := stable[p.Device]; link != "" {
			p.Description += ", " + link
		}
		var stat unix.Stat_t
		if unix.Stat(p.Device, &stat) == nil {
			if who := holder(p.Device, stat.Rdev); who != "" {
				p.Description += ", in use by " + who
			}
		}
		ports = append(ports, p)
	}
	return ports, nil
}

// contents returns a small file's text, or "" if it cannot be read.
func contents(path string) string {
	data, _ := os.ReadFile(path)
	return text.Safe(strings.TrimSpace(string(data)))
}

// holder names a process that has the device open, without touching the
// device. Only root sees other users' processes, so it reads lock files too.
func holder(device string, number uint64) string {
	descriptors, _ := filepath.Glob("/proc/[0-9]*/fd/*") // the pattern is valid
	for _, path := range descriptors {
		if isOpenOn(path, number) {
			pid, _, _ := strings.Cut(strings.TrimPrefix(path, "/proc/"), "/")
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

// isOpenOn reports whether a descriptor in /proc is the device with this number.
func isOpenOn(descriptor string, number uint64) bool {
	// Only devices get a stat, which could hang on a network file.
	target, err := os.Readlink(descriptor)
	if err != nil || !strings.HasPrefix(target, "/dev/") {
		return false
	}
	var stat unix.Stat_t
	if unix.Stat(descriptor, &stat) != nil {
		return false
	}
	isCharacterDevice := stat.Mode&unix.S_IFMT == unix.S_IFCHR
	return isCharacterDevice && stat.Rdev == number
}

func processName(pid string) string { return contents("/proc/" + pid + "/comm") }

func describeProcess(pid string) string { return fmt.Sprintf("%s (process %s)", processName(pid), pid) }

// plugOf returns "" if the device is absent, and otherwise a text that changes
// when it is plugged in anew.
func plugOf(device string) string {
	var stat unix.Stat_t
	if unix.Stat(device, &stat) != nil {
		return ""
	}
	return fmt.Sprint(stat.Ino, stat.Rdev, stat.Ctim)
}
