// Package serial listens to serial ports, and has no way to write to one.
//
// On Linux a port is opened read-only, and RTS and DTR are dropped at once.
// The kernel still raises both for a moment on every open: docs/wiring.md
// shows a tap that this cannot affect.
package serial

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
)

// Options says what to listen to.
type Options struct {
	Name   string // of the bus
	Device string // a port that hears both directions; or
	TX, RX string // the ports on the wires from and to the host, or one of them
	Baud   int
	// CountFrames, if set, makes the source find the rate itself. It returns how
	// many TMCL frames are in the bytes heard at one rate, and how many bytes they cover.
	CountFrames func([]byte) (count, covered int)
	// Reconnect waits for an unplugged adapter, which is otherwise an error.
	Reconnect bool
	Notice    func(string)
}

// Port is a serial port of this machine.
type Port struct {
	Device      string
	Description string
}

// port is what each system provides. It has no Write.
type port interface {
	// read waits this long at most, and returns 0 if nothing came.
	read(p []byte, wait time.Duration) (int, error)
	// setBaud fails if the port does not take the rate.
	setBaud(baud int) error
	// counters returns running totals, or zeros if the port keeps none.
	counters() (lineErrors, overruns int)
	close() error
}

// tap is one port of a source.
type tap struct {
	device               string
	direction            capture.Direction
	port                 port   // nil while unplugged
	plug                 string // tells this plugging-in from the next
	seen                 string // the same, at the last look
	lineErrors, overruns int
}

const (
	idleWait = 10 * time.Millisecond
	// On a busy bus, reads are spaced out by this much, as a USB adapter would,
	// and by up to four times as much near a full 1 Mbaud.
	busyWait  = time.Millisecond
	busyReads = 50 // in the last 80 ms or so; a long read counts once for each frame
	plugWait  = 250 * time.Millisecond
)

type source struct {
	ctx     context.Context
	options Options
	bus     *capture.Bus
	taps    []*tap
	turn    int
	buffer  []byte
	queued  []capture.Chunk
	search  *search // nil once the rate is known
	reads   int
	counted time.Time
	looked  time.Time
	endBy   time.Time
}

// Open starts to listen. It refuses a port that another program has open.
func Open(ctx context.Context, options Options) (capture.Source, error) {
	s := &source{ctx: ctx, options: options, buffer: make([]byte, 4096)}
	s.bus = &capture.Bus{Name: options.Name, Baud: options.Baud, Live: true}
	if options.Notice == nil {
		s.options.Notice = func(string) {}
	}
	if options.CountFrames != nil {
		s.search, s.bus.Baud = newSearch(), rates[0]
	}
	for direction, device := range [...]string{options.Device, capture.TX: options.TX, capture.RX: options.RX} {
		if device == "" {
			continue
		}
		t := &tap{device: device, direction: capture.Direction(direction)}
		if err := t.open(s.bus.Baud); err != nil {
			return nil, errors.Join(err, s.Close())
		}
		s.taps = append(s.taps, t)
	}
	switch {
	case len(s.taps) == 0:
		return nil, errors.New("no serial port was named")
	case len(s.taps) > 1:
		s.bus.Tap = capture.TwoPorts
	case options.Device == "":
		s.bus.Tap = capture.OneWire
	}
	return s, nil
}

func (t *tap) open(baud int) (err error) {
	defer func() { t.plug = plugOf(t.device) }()
	if t.port, err = openPort(t.device, baud); err != nil {
		return fmt.Errorf("%s: %w", t.device, err)
	}
	t.lineErrors, t.overruns = t.port.counters()
	return nil
}

func (s *source) Close() (err error) {
	for _, t := range s.taps {
		if t.port != nil {
			err = errors.Join(err, t.port.close())
		}
	}
	return err
}

func (s *source) Next(c *capture.Chunk) error {
	if len(s.queued) > 0 {
		*c, s.queued = s.queued[0], s.queued[1:]
		return nil
	}
	err := s.listen(c)
	if s.search != nil {
		return s.seek(c, err)
	}
	return err
}

// listen reads from the ports in turn. Once the context ends, it takes what
// the system still holds, so that stopping loses nothing.
func (s *source) listen(c *capture.Chunk) error {
	wait, stopping := idleWait, s.ctx.Err() != nil
	if len(s.taps) > 1 {
		wait = busyWait
	}
	if stopping {
		if wait = 0; s.endBy.IsZero() {
			s.endBy = time.Now().Add(5 * idleWait)
		} else if time.Now().After(s.endBy) {
			return io.EOF
		}
	}
	s.pace()
	before := capture.Now()
	for range s.taps {
		s.turn = (s.turn + 1) % len(s.taps)
		if heard, err := s.read(s.taps[s.turn], c, wait); heard || err != nil {
			return err
		}
	}
	if stopping {
		return io.EOF
	}
	// Only the time before the read is known to have been silent.
	*c = capture.Chunk{Type: capture.Idle, Bus: s.bus, Time: before}
	return nil
}

// pace trades finer times for processor time when reads come very often.
func (s *source) pace() {
	if s.reads > busyReads {
		time.Sleep(busyWait * time.Duration(min(1+s.reads/(4*busyReads), 4)))
	}
	if now := time.Now(); now.Sub(s.counted) > 20*time.Millisecond {
		s.reads, s.counted = s.reads*3/4, now
	}
}

func (s *source) read(t *tap, c *capture.Chunk, wait time.Duration) (bool, error) {
	if t.port == nil {
		time.Sleep(wait)
		s.replug(t)
		return false, nil
	}
	n, err := t.port.read(s.buffer, wait)
	*c = capture.Chunk{Bus: s.bus, Time: capture.Now(), Direction: t.direction, Data: s.buffer[:n]}
	gap := capture.Chunk{Type: capture.Gap, Bus: s.bus, Time: c.Time}
	if err != nil {
		if !s.options.Reconnect {
			return false, fmt.Errorf("%s: the port went away (%w)\nIf the adapter was unplugged, plug it back in and start again; --reconnect waits for it", t.device, err)
		}
		_ = t.port.close() // it is gone either way
		s.options.Notice(t.device + " went away; waiting for it to be plugged in again.")
		t.port, gap.Reason = nil, "the adapter was unplugged"
		*c = gap
		return true, nil
	}
	if n > 0 {
		s.reads += 1 + n/10
	}
	lineErrors, overruns := t.port.counters()
	if n > 0 {
		c.LineErrors, t.lineErrors = max(0, lineErrors-t.lineErrors), lineErrors
	}
	if overruns > t.overruns {
		// The driver counts overruns, not bytes, and does not say where they fell.
		gap.Reason = fmt.Sprintf("the serial port overran %d times", overruns-t.overruns)
		t.overruns, s.queued = overruns, append(s.queued, gap)
	}
	return n > 0 || len(s.queued) > 0, nil
}

// replug opens a port once each time that it appears, since every open raises
// RTS. It lets the device settle for one look first, while udev sets it up.
func (s *source) replug(t *tap) {
	if time.Since(s.looked) < plugWait {
		return
	}
	s.looked = time.Now()
	plug := plugOf(t.device)
	settled := plug == t.seen
	if t.seen = plug; plug == "" {
		t.plug = ""
	}
	if !settled || plug == t.plug {
		return
	}
	if err := t.open(s.bus.Baud); err != nil {
		s.options.Notice(err.Error() + "\nThe next try is when it is plugged in again.")
		return
	}
	s.options.Notice(t.device + " is back.")
}

// The errors that every system can meet, with their remedies.
var (
	errMissing = errors.New("there is no such port\nPlug the adapter in; `tmclsniff ports` lists the ports that are there")
	errNotPort = errors.New("this is not a serial port\n`tmclsniff ports` lists the ports; for a saved capture use `tmclsniff decode`")
)

func errBusy(who string) error {
	return fmt.Errorf("the port is in use by %s, and was left alone\n"+
		"Listening on the host's own port would steal its replies and change its rate. Tap the bus with a second adapter, "+
		"or trace the host program with strace or a USB capture and decode that (docs/auditing.md)", who)
}
