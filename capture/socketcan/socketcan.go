// Package socketcan listens to a Linux CAN interface, and never sends on it.
//
// The controller itself still acknowledges frames unless the interface is in
// listen-only mode. This package reports that, and leaves the interface as it is.
package socketcan

// Options says what to listen to.
type Options struct {
	Name      string // of the bus
	Interface string
	Notice    func(string)
}

// Interface is a CAN interface of this machine.
type Interface struct {
	Name        string
	Description string
}
