package serial

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// windowsPort stands in for the serial library's port, which closes itself when
// a rate is refused. Opening it again could raise RTS.
type windowsPort struct {
	handle windows.Handle
	wait   time.Duration // what the driver was last told
}

func openPort(device string, baud int) (port, error) {
	const devicePrefix = `\\.\` // which COM10 and above need
	path, err := windows.UTF16PtrFromString(devicePrefix + strings.TrimPrefix(device, devicePrefix))
	if err != nil {
		return nil, errMissing
	}
	const access, notShared = windows.GENERIC_READ | windows.GENERIC_WRITE, 0
	handle, err := windows.CreateFile(path, access, notShared, nil, windows.OPEN_EXISTING, 0, 0)
	if err != nil {
		return nil, explain(err)
	}
	p := &windowsPort{handle: handle}
	if err := p.setBaud(baud); err != nil {
		_ = p.close() // the first error is the one to tell
		return nil, err
	}
	return p, nil
}

// explain turns a system's error into one with a remedy.
func explain(err error) error {
	switch {
	case errors.Is(err, windows.ERROR_FILE_NOT_FOUND), errors.Is(err, windows.ERROR_PATH_NOT_FOUND):
		return errMissing
	case errors.Is(err, windows.ERROR_ACCESS_DENIED), errors.Is(err, windows.ERROR_SHARING_VIOLATION):
		return errBusy("another program")
	}
	return err
}

// setBaud leaves the port open if the rate is refused.
func (p *windowsPort) setBaud(baud int) error {
	var state windows.DCB
	state.DCBlength = uint32(unsafe.Sizeof(state))
	if windows.GetCommState(p.handle, &state) != nil {
		return errNotPort
	}
	// With no other flag, RTS and DTR are low, no XOFF is sent and no byte is altered.
	const binaryMode = 1
	state.Flags = binaryMode
	state.BaudRate = uint32(baud)
	state.ByteSize = 8
	state.Parity = windows.NOPARITY
	state.StopBits = windows.ONESTOPBIT
	// Drivers check these even when they are not used.
	const xon, xoff, xonLimit, xoffLimit = 0x11, 0x13, 2048, 512
	state.XonChar, state.XoffChar = xon, xoff
	state.XonLim, state.XoffLim = xonLimit, xoffLimit
	if err := windows.SetCommState(p.handle, &state); err != nil {
		return fmt.Errorf("the port cannot run at %d baud (%w)\nUse an adapter that can", baud, err)
	}
	return nil
}

func (p *windowsPort) read(b []byte, wait time.Duration) (int, error) {
	if err := p.setWait(max(wait, time.Millisecond)); err != nil {
		return 0, err
	}
	var n uint32
	err := windows.ReadFile(p.handle, b, &n, nil)
	if errors.Is(err, windows.ERROR_SEM_TIMEOUT) { // how some drivers say that the wait is over
		err = nil
	}
	return int(n), err
}

// setWait makes a read return as soon as there is a byte, or after this long.
func (p *windowsPort) setWait(wait time.Duration) error {
	if wait == p.wait {
		return nil
	}
	p.wait = wait
	return windows.SetCommTimeouts(p.handle, &windows.CommTimeouts{
		ReadIntervalTimeout:        math.MaxUint32,
		ReadTotalTimeoutMultiplier: math.MaxUint32,
		ReadTotalTimeoutConstant:   uint32(wait.Milliseconds()),
	})
}

func (p *windowsPort) counters() (lineErrors, overruns int) { return 0, 0 }

func (p *windowsPort) close() error { return windows.CloseHandle(p.handle) }
