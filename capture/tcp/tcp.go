// Package tcp listens to a serial device server, and sends it no data.
package tcp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/input/wallclock"
)

// Options says what to listen to.
type Options struct {
	Name    string // of the bus
	Address string // HOST:PORT
	Baud    int    // of the server's serial side, or 0 if unknown
	Notice  func(string)
}

const (
	idleWait  = 10 * time.Millisecond
	retryWait = 500 * time.Millisecond
	dialWait  = 5 * time.Second
	drainWait = 50 * time.Millisecond // for what has arrived by the end
	readSize  = 4096
)

// Keep-alives carry no data, and are the only way to notice a dead server.
var keepAlive = net.KeepAliveConfig{Enable: true, Idle: 5 * time.Second, Interval: 2 * time.Second, Count: 3}

// listener is a connection without its Write.
type listener interface {
	io.ReadCloser
	SetReadDeadline(time.Time) error
}

type source struct {
	ctx     context.Context
	cancel  context.CancelFunc
	options Options
	bus     *capture.Bus
	conn    listener      // nil while the connection is down
	back    chan listener // delivers the next one
	endBy   time.Time     // zero until the context ends
	buffer  []byte
}

// Open connects. If the connection drops later, the source reports a gap and
// connects again.
func Open(ctx context.Context, options Options) (capture.Source, error) {
	if _, _, err := net.SplitHostPort(options.Address); err != nil {
		return nil, fmt.Errorf("tcp://%s: write the source as tcp://HOST:PORT", options.Address)
	}
	if options.Notice == nil {
		options.Notice = func(string) {}
	}
	s := &source{options: options, back: make(chan listener), buffer: make([]byte, readSize)}
	s.bus = &capture.Bus{Name: options.Name, Baud: options.Baud, Live: true}
	s.ctx, s.cancel = context.WithCancel(ctx)
	var err error
	s.conn, err = s.dial()
	if err != nil {
		s.cancel()
		return nil, fmt.Errorf("tcp://%s: cannot connect (%w)\n"+
			"Check the address and port, and that the device server is in raw TCP mode and takes another client",
			options.Address, err)
	}
	return s, nil
}

func (s *source) dial() (listener, error) {
	dialer := net.Dialer{Timeout: dialWait, KeepAliveConfig: keepAlive}
	return dialer.DialContext(s.ctx, "tcp", s.options.Address)
}

func (s *source) redial() {
	for {
		select {
		case <-s.ctx.Done():
			return
		case <-time.After(retryWait):
		}
		if conn, err := s.dial(); err == nil {
			select {
			case s.back <- conn:
			case <-s.ctx.Done():
				_ = conn.Close() // nothing was read from it
			}
			return
		}
	}
}

func (s *source) Next(c *capture.Chunk) error {
	*c = capture.Chunk{Type: capture.Idle, Bus: s.bus, Time: wallclock.Now()}
	stopping := s.ctx.Err() != nil
	if stopping && s.endBy.IsZero() {
		s.endBy = time.Now().Add(drainWait)
	}
	if stopping && (s.conn == nil || time.Now().After(s.endBy)) {
		return io.EOF
	}
	if s.conn == nil {
		select {
		case s.conn = <-s.back:
			s.options.Notice(s.bus.Name + ": connected again.")
		case <-time.After(idleWait):
		}
		return nil
	}
	n, err := s.read()
	switch {
	case n > 0:
		*c = capture.Chunk{Bus: s.bus, Time: wallclock.Now(), Data: s.buffer[:n]}
	case stopping:
		return io.EOF
	case !errors.Is(err, os.ErrDeadlineExceeded):
		_ = s.conn.Close() // it is gone either way
		s.conn = nil
		c.Type = capture.Gap
		c.Reason = "the TCP connection dropped"
		s.options.Notice(s.bus.Name + ": the connection dropped; capture resumes when the server is back.")
		go s.redial()
	}
	return nil
}

// read waits for idleWait at most.
func (s *source) read() (int, error) {
	if err := s.conn.SetReadDeadline(time.Now().Add(idleWait)); err != nil {
		return 0, err
	}
	return s.conn.Read(s.buffer)
}

func (s *source) Close() error {
	s.cancel()
	if s.conn == nil {
		return nil
	}
	return s.conn.Close()
}
