package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/tmclsniff/tmclsniff/capture/serial"
	"github.com/tmclsniff/tmclsniff/capture/socketcan"
	"github.com/tmclsniff/tmclsniff/internal/base/layout"
)

type port struct{ source, kind, description string }

func listPorts() ([]port, error) {
	serials, serialErr := serial.List()
	interfaces, canErr := socketcan.List()
	var ports []port
	for _, p := range serials {
		ports = append(ports, port{p.Device, "serial", p.Description})
	}
	for _, i := range interfaces {
		ports = append(ports, port{i.Name, "CAN", i.Description})
	}
	return append(ports, port{"demo", "demo", "a simulated bus with a few faults"}), errors.Join(serialErr, canErr)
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
			table, err := layout.Table([]string{"SOURCE", "KIND", "DETAILS"}, lines, 0, 1, 2)
			if len(ports) == 1 {
				defer c.notice("No serial port or CAN interface was found. Plug the adapter in, and check that its driver has loaded.")
			}
			return errors.Join(listErr, err, c.print(table))
		},
	}
}
