package socketcan

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/input/canframe"
	"github.com/tmclsniff/tmclsniff/internal/input/wallclock"
)

const (
	idleWait      = 10 * time.Millisecond
	returnWait    = 250 * time.Millisecond // between looks for a removed interface
	receiveBuffer = 8 << 20                // the default holds under 300 frames
	noSocket      = -1
)

type source struct {
	ctx     context.Context
	options Options
	bus     *capture.Bus
	virtual bool
	fd      int // noSocket while the interface is gone
	down    bool
	looked  time.Time     // for the removed interface
	drops   uint32        // the socket's count, as far as it has been reported
	held    capture.Chunk // the frame that came with news of a drop
	stopped int64         // when the context was seen to end
	frame   [canframe.FDSize]byte
	control [128]byte
}

// Open starts to listen. The interface must be up.
func Open(ctx context.Context, options Options) (capture.Source, error) {
	name := options.Interface
	if !isCAN(name) {
		return nil, fmt.Errorf("%s: there is no such CAN interface\n"+
			"Plug the adapter in; `tmclsniff ports` lists the interfaces that are there", name)
	}
	l := inspect(name)
	if !l.up {
		return nil, l.errDown(name)
	}
	if options.Notice == nil {
		options.Notice = func(string) {}
	}
	s := &source{ctx: ctx, options: options, virtual: l.virtual}
	s.bus = &capture.Bus{Name: options.Name, CAN: true, Baud: l.bitrate, Live: true, WireTimed: true}
	if err := s.open(); err != nil {
		return nil, fmt.Errorf("%s: cannot listen: %w\n"+
			"The kernel needs raw CAN sockets: try `sudo modprobe can_raw`", name, err)
	}
	if !l.virtual && !l.listenOnly {
		options.Notice(acknowledgementHint(name))
	}
	return s, nil
}

func (s *source) open() error {
	device, err := net.InterfaceByName(s.options.Interface)
	if err != nil {
		return err
	}
	fd, err := unix.Socket(unix.AF_CAN, unix.SOCK_RAW|unix.SOCK_CLOEXEC|unix.SOCK_NONBLOCK, unix.CAN_RAW)
	if err != nil {
		return err
	}
	err = unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_RCVBUFFORCE, receiveBuffer)
	if err != nil { // only root may pass rmem_max
		err = unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_RCVBUF, receiveBuffer)
	}
	err = errors.Join(err,
		unix.SetsockoptInt(fd, unix.SOL_CAN_RAW, unix.CAN_RAW_FD_FRAMES, 1),
		unix.SetsockoptInt(fd, unix.SOL_CAN_RAW, unix.CAN_RAW_ERR_FILTER, unix.CAN_ERR_MASK),
		requestTimestamps(fd),
		unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_RXQ_OVFL, 1),
		unix.Bind(fd, &unix.SockaddrCAN{Ifindex: device.Index}))
	if err != nil {
		return errors.Join(err, unix.Close(fd))
	}
	s.fd = fd
	s.drops = 0
	return nil
}

func (s *source) Close() error {
	if s.fd == noSocket {
		return nil
	}
	return unix.Close(s.fd)
}

func (s *source) Next(c *capture.Chunk) error {
	if s.held.Bus != nil {
		*c = s.held
		s.held = capture.Chunk{}
		return nil
	}
	*c = capture.Chunk{Type: capture.Idle, Bus: s.bus, Time: wallclock.Now()}
	if s.ctx.Err() != nil && s.stopped == 0 {
		s.stopped = c.Time.Nanos
	}
	if s.fd == noSocket {
		return s.awaitReturn()
	}
	n, controlLength, flags, _, err := unix.Recvmsg(s.fd, s.frame[:], s.control[:], 0)
	switch err {
	case nil:
		s.read(c, n, s.control[:controlLength], flags)
		if s.stopped != 0 && c.Time.Nanos > s.stopped {
			return io.EOF // all that was queued at the stop has been read
		}
	case unix.EAGAIN, unix.EINTR:
		// A drop is otherwise told only with the next frame, and by then a
		// module would have been blamed for the lost reply.
		if s.noteDrops(c, s.totalDrops()) {
			return nil
		}
		if s.stopped != 0 {
			return io.EOF
		}
		fds := [1]unix.PollFd{{Fd: int32(s.fd), Events: unix.POLLIN}}
		_, _ = unix.Poll(fds[:], int(idleWait.Milliseconds())) // the next read meets any error
	case unix.ENETDOWN, unix.ENODEV:
		if !s.down {
			s.down = true
			c.Type = capture.Gap
			c.Reason = "the CAN interface went down"
			s.options.Notice(s.options.Interface + " went down; capture resumes when it is back.")
		}
		if err == unix.ENODEV { // the socket does not outlive the interface
			err = s.Close()
			s.fd = noSocket
			return err
		}
	default:
		return fmt.Errorf("%s: %w", s.options.Interface, err)
	}
	return nil
}

func (s *source) awaitReturn() error {
	if s.stopped != 0 {
		return io.EOF
	}
	time.Sleep(idleWait)
	if time.Since(s.looked) > returnWait {
		s.looked = time.Now()
		_ = s.open() // it fails for as long as the interface is away
	}
	return nil
}

// read fills c with the frame that was received, or with a gap if frames were
// dropped before it.
func (s *source) read(c *capture.Chunk, n int, control []byte, flags int) {
	s.down = false
	c.Type = capture.Data
	c.CAN = canframe.Header(binary.NativeEndian.Uint32(s.frame[:]))
	c.CAN.FD = n == canframe.FDSize
	if !c.CAN.Remote {
		end := canframe.HeaderSize + int(s.frame[canframe.LengthAt])
		c.Data = s.frame[canframe.HeaderSize:min(n, end)]
	}
	isFromThisHost := flags&unix.MSG_DONTROUTE != 0
	switch {
	case s.virtual: // every frame is this host's, so the flag says nothing
	case isFromThisHost:
		c.Direction = capture.TX
	default:
		c.Direction = capture.RX
	}
	drops := s.readControl(c, control)
	frame := *c
	if s.noteDrops(c, drops) {
		s.held = frame
	}
}

// readControl gives c the kernel's time, and returns the socket's count of drops.
func (s *source) readControl(c *capture.Chunk, control []byte) (drops uint32) {
	const countSize = 4
	drops = s.drops
	for len(control) > 0 {
		header, data, rest, err := unix.ParseOneSocketControlMessage(control)
		if err != nil {
			break
		}
		switch {
		case header.Type == unix.SO_TIMESTAMPNS_NEW, header.Type == unix.SO_TIMESTAMPNS_OLD:
			if nanos, ok := parseTimespec(data); ok {
				c.Time.Nanos = nanos
			}
		case header.Type == unix.SO_RXQ_OVFL && len(data) >= countSize:
			drops = binary.NativeEndian.Uint32(data)
		}
		control = rest
	}
	return drops
}

// noteDrops turns c into a gap if the socket's count of drops has grown.
func (s *source) noteDrops(c *capture.Chunk, total uint32) bool {
	lost := int32(total - s.drops) // signed, since a queued frame may carry an older count
	if lost <= 0 {
		return false
	}
	s.drops = total
	*c = capture.Chunk{
		Type:   capture.Gap,
		Bus:    s.bus,
		Time:   c.Time,
		Lost:   int64(lost),
		Reason: "the kernel's queue overflowed",
	}
	return true
}

func (s *source) totalDrops() uint32 {
	var info [unix.SK_MEMINFO_VARS]uint32
	size := uint32(unsafe.Sizeof(info))
	_, _, errno := unix.Syscall6(unix.SYS_GETSOCKOPT, uintptr(s.fd), unix.SOL_SOCKET, unix.SO_MEMINFO,
		uintptr(unsafe.Pointer(&info)), uintptr(unsafe.Pointer(&size)), 0)
	if errno != 0 {
		return s.drops
	}
	return info[unix.SK_MEMINFO_DROPS]
}
