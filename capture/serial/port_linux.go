package serial

import (
	"errors"
	"fmt"
	"os/user"
	"strconv"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

type linuxPort struct {
	fd         int
	pty        bool
	noCounters bool
}

func isPty(stat *unix.Stat_t) bool {
	const firstPtyMajor, lastPtyMajor = 136, 143
	major := unix.Major(stat.Rdev)
	return major >= firstPtyMajor && major <= lastPtyMajor
}

func openPort(device string, baud int) (port, error) {
	var stat unix.Stat_t
	if err := unix.Stat(device, &stat); err != nil {
		return nil, explain(err, &stat)
	}
	if who := holder(device, &stat); who != "" {
		return nil, errBusy(who)
	}
	p := &linuxPort{pty: isPty(&stat)}
	var err error
	p.fd, err = unix.Open(device, unix.O_RDONLY|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		return nil, explain(err, &stat)
	}
	if err := p.prepare(baud); err != nil {
		_ = unix.Close(p.fd) // the first error is the one to tell
		return nil, explain(err, &stat)
	}
	return p, nil
}

// explain turns a system's error into one with a remedy.
func explain(err error, stat *unix.Stat_t) error {
	is := func(errno unix.Errno) bool { return errors.Is(err, errno) }
	switch {
	case is(unix.ENOENT), is(unix.ENXIO), is(unix.ENODEV), is(unix.EIO):
		return errMissing
	case is(unix.ENOTTY):
		return errNotPort
	case is(unix.EBUSY):
		return errBusy("another program")
	case is(unix.EACCES), is(unix.EPERM):
		return fmt.Errorf("permission denied\n"+
			"Join the port's group with `sudo usermod -aG %s $USER`, then log in again", groupToJoin(stat.Gid))
	}
	return err
}

// groupToJoin names a port's group, or the usual one. It never suggests root's.
func groupToJoin(gid uint32) string {
	const root = 0
	group, err := user.LookupGroupId(strconv.Itoa(int(gid)))
	if err != nil || gid == root {
		return "dialout"
	}
	return group.Name
}

// prepare hurries: until it is done RTS is high, and a fresh port echoes what
// it hears. The old settings are never put back, since echo is among them.
func (p *linuxPort) prepare(baud int) error {
	if err := p.dropLines(); err != nil {
		return err
	}
	old, err := unix.IoctlGetTermios(p.fd, unix.TCGETS2)
	if err != nil {
		return err
	}
	if p.pty {
		// What came in line mode was altered. What came in raw mode is good.
		if old.Lflag&unix.ICANON != 0 {
			err = unix.IoctlSetInt(p.fd, unix.TCFLSH, unix.TCIFLUSH)
		}
		return errors.Join(err, p.setBaud(baud))
	}
	rateErr := p.setBaud(baud)
	flushErr := unix.IoctlSetInt(p.fd, unix.TCFLSH, unix.TCIOFLUSH)
	exclusiveErr := unix.IoctlSetInt(p.fd, unix.TIOCEXCL, 0)
	return errors.Join(rateErr, flushErr, exclusiveErr)
}

func (p *linuxPort) dropLines() error {
	err := unix.IoctlSetPointerInt(p.fd, unix.TIOCMBIC, unix.TIOCM_RTS|unix.TIOCM_DTR)
	if errors.Is(err, unix.ENOTTY) || errors.Is(err, unix.EINVAL) { // it has no such lines
		return nil
	}
	return err
}

// constants holds the rates that older programs can read back by name.
var constants = map[int]uint32{
	9600: unix.B9600, 19200: unix.B19200, 38400: unix.B38400, 57600: unix.B57600, 115200: unix.B115200,
	230400: unix.B230400, 500000: unix.B500000, 1000000: unix.B1000000,
}

func (p *linuxPort) setBaud(baud int) error {
	speed, ok := constants[baud]
	if !ok {
		speed = unix.BOTHER
	}
	raw := unix.Termios{
		Cflag:  unix.CS8 | unix.CREAD | unix.CLOCAL | unix.HUPCL | speed,
		Ispeed: uint32(baud),
		Ospeed: uint32(baud),
	}
	raw.Cc[unix.VMIN] = 1
	if err := unix.IoctlSetTermios(p.fd, unix.TCSETS2, &raw); err != nil {
		return err
	}
	if err := p.dropLines(); err != nil { // leaving rate 0 raises them
		return err
	}
	set, err := unix.IoctlGetTermios(p.fd, unix.TCGETS2)
	if err != nil {
		return err
	}
	// A driver may keep its old rate and report no error.
	const tolerancePercent = 2 // of a UART
	off := int64(set.Ospeed) - int64(baud)
	if 100*max(off, -off) > tolerancePercent*int64(baud) {
		return fmt.Errorf("the port cannot run at %d baud, and stays at %d\n"+
			"Use an adapter that can; USB adapters reach higher rates than built-in ports", baud, set.Ospeed)
	}
	return nil
}

var errHungUp = errors.New("it hung up")

// read tries before it polls, which saves a system call on a busy bus.
func (p *linuxPort) read(b []byte, wait time.Duration) (int, error) {
	n, err := p.readNow(b)
	if n > 0 || err != nil {
		return n, err
	}
	fds := [1]unix.PollFd{{Fd: int32(p.fd), Events: unix.POLLIN}}
	ready, err := unix.Poll(fds[:], int(wait.Milliseconds()))
	switch {
	case ready > 0:
		return p.readNow(b)
	case err == unix.EINTR:
		return 0, nil
	}
	return 0, err
}

// readNow returns 0 if nothing is waiting.
func (p *linuxPort) readNow(b []byte) (int, error) {
	n, err := unix.Read(p.fd, b)
	switch {
	case n > 0:
		return n, nil
	case err == nil:
		return 0, errHungUp
	case err == unix.EAGAIN || err == unix.EINTR:
		return 0, nil
	}
	return 0, err
}

func (p *linuxPort) counters() (lineErrors, overruns int) {
	if p.noCounters {
		return 0, 0
	}
	var c struct { // struct serial_icounter_struct
		_                                      [6]int32
		frame, overrun, parity, brk, bufferRun int32
		_                                      [9]int32
	}
	_, _, errno := unix.Syscall(unix.SYS_IOCTL, uintptr(p.fd), unix.TIOCGICOUNT, uintptr(unsafe.Pointer(&c)))
	p.noCounters = errno != 0
	return int(c.frame + c.parity + c.brk), int(c.overrun + c.bufferRun)
}

func (p *linuxPort) close() error { return unix.Close(p.fd) }
