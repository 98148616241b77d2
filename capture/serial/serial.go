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
	"github.com/tmclsniff/tmclsniff/internal/input/wallclock"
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
	busyWait     = time.Millisecond
	maxBusyWaits = 4
	// A bus is busy above busyReads in the last 80 ms or so, and each readsPerWait
	// add a wait. A long read counts once more for each frame in it.
	busyReads    = 50
	readsPerWait = 200
	aboutAFrame  = 10                    // bytes
	fadeWait     = 20 * time.Millisecond // the count loses a quarter this often

	plugWait  = 250 * time.Millisecond
	drainWait = 50 * time.Millisecond // for what the system still holds at the end
	readSize  = 4096
)

type source struct {
	ctx     context.Context
	options Options
	bus     *capture.Bus
	taps    []*tap
	turn    int // the tap that was read last
	buffer  []byte
	queued  []capture.Chunk
	search  *search   // nil once the rate is known
	reads   int       // of late, for pace
	faded   time.Time // when reads was last lowered
	looked  time.Time // for an unplugged port
	endBy   time.Time // zero until the context ends
}

// Open starts to listen. It refuses a port that another program has open.
func Open(ctx context.Context, options Options) (capture.Source, error) {
	s := &source{ctx: ctx, options: options, buffer: make([]byte, readSize)}
	s.bus = &capture.Bus{Name: options.Name, Baud: options.Baud, Live: true}
	if options.Notice == nil {
		s.options.Notice = func(string) {}
	}
	if options.CountFrames != nil {
		s.search = newSearch()
		s.bus.Baud = rates[0]
	}
	byDirection := [...]string{options.Device, capture.TX: options.TX, capture.RX: options.RX}
	for direction, device := range byDirection {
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
	t.port, err = openPort(t.device, baud)
	t.plug = plugOf(t.device) // a failed open has raised RTS too, and is not repeated
	if err != nil {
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
		*c = s.queued[0]
		s.queued = s.queued[1:]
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
	wait := idleWait
	if len(s.taps) > 1 { // waiting on one port makes the other's times late
		wait = busyWait
	}
	stopping := s.ctx.Err() != nil
	if stopping {
		wait = 0
		if s.endBy.IsZero() {
			s.endBy = time.Now().Add(drainWait)
		} else if time.Now().After(s.endBy) {
			return io.EOF
		}
	}
	s.pace()
	before := wallclock.Now()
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
		waits := min(1+s.reads/readsPerWait, maxBusyWaits)
		time.Sleep(time.Duration(waits) * busyWait)
	}
	if now := time.Now(); now.Sub(s.faded) > fadeWait {
		s.reads = s.reads * 3 / 4
		s.faded = now
	}
}

// read reports whether it has filled c with something to pass on.
func (s *source) read(t *tap, c *capture.Chunk, wait time.Duration) (bool, error) {
	if t.port == nil {
		time.Sleep(wait)
		s.replug(t)
		return false, nil
	}
	n, err := t.port.read(s.buffer, wait)
	now := wallclock.Now()
	if err != nil {
		if !s.options.Reconnect {
			return false, fmt.Errorf("%s: the port went away (%w)\n"+
				"If the adapter was unplugged, plug it back in and start again; --reconnect waits for it", t.device, err)
		}
		_ = t.port.close() // it is gone either way
		t.port = nil
		s.options.Notice(t.device + " went away; waiting for it to be plugged in again.")
		*c = s.gap(now, "the adapter was unplugged")
		return true, nil
	}
	*c = capture.Chunk{Bus: s.bus, Time: now, Direction: t.direction, Data: s.buffer[:n]}
	lineErrors, overruns := t.port.counters()
	if n > 0 {
		s.reads += 1 + n/aboutAFrame
		c.LineErrors = max(0, lineErrors-t.lineErrors)
		t.lineErrors = lineErrors
	}
	if overruns > t.overruns {
		// The driver counts overruns, not bytes, and does not say where they fell.
		reason := fmt.Sprintf("the serial port overran %d times", overruns-t.overruns)
		s.queued = append(s.queued, s.gap(now, reason))
		t.overruns = overruns
	}
	return n > 0 || len(s.queued) > 0, nil
}

func (s *source) gap(at capture.Time, reason string) capture.Chunk {
	gap := capture.Chunk{Type: capture.Gap, Bus: s.bus, Time: at, Reason: reason}
	for _, t := range s.taps {
		if t.direction == capture.RX && t.port == nil {
			gap.Direction = capture.RX
		}
	}
	return gap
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
	t.seen = plug
	if plug == "" {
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
	if len(s.taps) > 1 { // the other port has gone on, so the loss has two ends
		s.queued = append(s.queued, s.gap(wallclock.Now(), "one of the two adapters was unplugged until here"))
	}
}

// The errors that every system can meet, with their remedies.
var (
	errMissing = errors.New("there is no such port\n" +
		"Plug the adapter in; `tmclsniff ports` lists the ports that are there")
	errNotPort = errors.New("this is not a serial port\n" +
		"`tmclsniff ports` lists the ports; for a saved capture use `tmclsniff decode`")
)

func errBusy(who string) error {
	return fmt.Errorf("the port is in use by %s, and was left alone\n"+
		"Listening on the host's own port would steal its replies and change its rate. "+
		"Tap the bus with a second adapter, "+
		"or trace the host program with strace or a USB capture and decode that (docs/wiring.md)", who)
}
