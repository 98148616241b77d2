package sim

import (
	"context"
	"io"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/input/wallclock"
)

// Chunk returns a frame as a source would deliver it.
func (f Frame) Chunk(bus *capture.Bus, start capture.Time) capture.Chunk {
	c := capture.Chunk{Bus: bus, Time: start, Direction: f.Direction, Data: f.Bytes}
	if start.Known() {
		c.Time.Nanos += f.Nanos
	}
	if bus.CAN {
		c.CAN = f.CAN
	}
	if f.Kind == "gap" {
		c.Type, c.Reason = capture.Gap, "simulated loss"
	}
	return c
}

type demo struct {
	ctx   context.Context
	sim   *Bus
	bus   *capture.Bus
	start capture.Time
	next  Frame
}

// Demo returns a live source: three modules on RS485, with a few faults.
func Demo(ctx context.Context, name string) capture.Source {
	d := &demo{ctx: ctx, start: wallclock.Now(), sim: New(Config{
		Seed: 6, Pause: 48 * time.Millisecond, FaultEvery: 9,
		Faults: []string{"out-of-range", "limit-switch", "silent-address", "drive-fault", "bad-checksum"},
	})}
	for _, m := range d.sim.modules {
		m.setUpUnseen() // so that there is motion to see at once
	}
	d.bus = &capture.Bus{Name: name, Baud: d.sim.Baud, Live: true, WireTimed: true}
	d.next = d.sim.Next()
	d.start.Nanos -= d.next.Nanos
	return d
}

func (d *demo) Next(c *capture.Chunk) error {
	if d.ctx.Err() != nil {
		return io.EOF
	}
	now := wallclock.Now()
	if wait := time.Duration(d.start.Nanos + d.next.Nanos - now.Nanos); wait > 0 {
		*c = capture.Chunk{Type: capture.Idle, Bus: d.bus, Time: now}
		time.Sleep(min(wait, 10*time.Millisecond))
		return nil
	}
	*c = d.next.Chunk(d.bus, d.start)
	d.next = d.sim.Next()
	return nil
}

func (d *demo) Close() error { return nil }
