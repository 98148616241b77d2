//go:build !linux && !windows

package serial

import (
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	library "go.bug.st/serial"
)

// listener is the library's port without its Write.
type listener interface {
	io.ReadCloser
	SetMode(*library.Mode) error
	SetReadTimeout(time.Duration) error
	SetRTS(bool) error
	SetDTR(bool) error
}

type libraryPort struct{ listener }

func mode(baud int) *library.Mode {
	// With no InitialStatusBits the library would leave RTS and DTR high.
	return &library.Mode{BaudRate: baud, DataBits: 8, InitialStatusBits: &library.ModemOutputBits{}}
}

func openPort(device string, baud int) (port, error) {
	p, err := library.Open(device, mode(baud))
	var failure *library.PortError
	switch {
	case err == nil:
		return libraryPort{p}, nil
	case errors.Is(err, os.ErrNotExist):
		return nil, errMissing
	case !errors.As(err, &failure):
		return nil, err
	}
	switch failure.Code() {
	case library.PortNotFound:
		return nil, errMissing
	case library.PortBusy:
		return nil, errBusy("another program")
	case library.InvalidSerialPort:
		return nil, errNotPort
	case library.PermissionDenied:
		return nil, errors.New("permission denied\nGive your user access to the port, or run as an administrator")
	case library.InvalidSpeed:
		return nil, fmt.Errorf("the port cannot run at %d baud\nUse an adapter that can", baud)
	}
	return nil, err
}

func (p libraryPort) read(b []byte, wait time.Duration) (int, error) {
	if err := p.SetReadTimeout(max(wait, time.Millisecond)); err != nil {
		return 0, err
	}
	n, err := p.Read(b)
	return max(n, 0), err
}

func (p libraryPort) setBaud(baud int) error {
	return errors.Join(p.SetMode(mode(baud)), p.SetRTS(false), p.SetDTR(false))
}

func (p libraryPort) counters() (lineErrors, overruns int) { return 0, 0 }

func (p libraryPort) close() error { return p.Close() }
