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
			if who := holder(p.Device, &stat); who != "" {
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

// plugOf returns "" if the device is absent, and otherwise a text that changes
// when it is plugged in anew.
func plugOf(device string) string {
	var stat unix.Stat_t
	if unix.Stat(device, &stat) != nil {
		return ""
	}
	return fmt.Sprint(stat.Ino, stat.Rdev, stat.Ctim)
}
