//go:build !linux

package serial

import (
	"slices"
	"strings"

	library "go.bug.st/serial"
)

// List returns the serial ports. It opens none.
func List() ([]Port, error) {
	devices, err := library.GetPortsList()
	var ports []Port
	for _, device := range devices {
		ports = append(ports, Port{Device: device})
	}
	return ports, err
}

// plugOf returns "" if the device is absent.
func plugOf(device string) string {
	devices, _ := library.GetPortsList() // no list means no device
	if slices.ContainsFunc(devices, func(d string) bool { return strings.EqualFold(d, device) }) {
		return device
	}
	return ""
}
