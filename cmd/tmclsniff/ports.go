package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/tmclsniff/tmclsniff/capture/serial"
	"github.com/tmclsniff/tmclsniff/capture/socketcan"
	"github.com/tmclsniff/tmclsniff/internal/base/layout"
)

type port struct{ source, kind, description string }

// The kinds of port.
const (
	serialPort = "serial"
	canPort    = "CAN"
	demoPort   = "demo"
)

// listPorts returns what it could list, also with an error. The demo comes last.
func listPorts() ([]port, error) {
	serials, serialErr := serial.List()
	interfaces, canErr := socketcan.List()
	var ports []port
	for _, p := range serials {
		ports = append(ports, port{source: p.Device, kind: serialPort, description: p.Description})
	}
	for _, i := range interfaces {
		ports = append(ports, port{source: i.Name, kind: canPort, description: i.Description})
	}
	ports = append(ports, port{source: "demo", kind: demoPort, description: "a simulated bus with a few faults"})
	return ports, errors.Join(serialErr, canErr)
}

func newPorts(c *console) *cobra.Command {
	return &cobra.Command{
		Use:   "ports",
		Short: "List this machine's serial ports and CAN interfaces, without opening any",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			ports, listErr := listPorts()
			var lines [][]string
			for _, p := range ports {
				lines = append(lines, []string{p.source, p.kind, p.description})
			}
			leftAligned := []int{0, 1, 2}
			table, tableErr := layout.Table([]string{"SOURCE", "KIND", "DETAILS"}, lines, leftAligned...)
			printErr := c.print(table)
			if onlyDemo := len(ports) == 1; onlyDemo {
				c.notice("No serial port or CAN interface was found. Plug the adapter in, and check that its driver has loaded.")
			}
			return errors.Join(listErr, tableErr, printErr)
		},
	}
}
