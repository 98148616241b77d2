package decode

import "time"

// slowestByte is how long a byte may take if the rate is unknown: it is that of 1200 baud.
const slowestByte = int64(10 * time.Second / 1200)

// pauseWithin returns the longest time between the next FrameSize bytes of a wire,
// if a module would drop them for it. It returns 0 if the rate, an adapter's
// batching or a coarse clock may be why they seem spread out.
func (b *bus) pauseWithin(w *wire) time.Duration {
	end := w.start + FrameSize
	var longest, spread, steps, longestEnd int64
	byteTime := slowestByte
	for i := 1; w.marks[i-1].end < end; i++ {
		m := &w.marks[i]
		step := m.time.Nanos - w.marks[i-1].time.Nanos
		if step <= 0 {
			continue
		}
		steps++
		spread += step
		if step > longest {
			longest, longestEnd = step, m.time.Nanos
		}
		if b.WireTimed {
			byteTime = min(byteTime, step/int64(m.size))
		}
	}
	if b.Baud > 0 {
		byteTime = b.airTime(1)
	}
	// A chunk has the time of its last byte, which may lie beyond the frame.
	laterBytes := w.markOf(end).end - w.marks[0].end
	silence := spread - int64(laterBytes)*byteTime

	// A module drops a partial frame after wirePause. Times of reads prove that
	// only beyond what an adapter's batching explains.
	least := readPause
	eachByteHasItsTime := steps == FrameSize-1 && !b.Live
	if b.WireTimed || eachByteHasItsTime {
		least = wirePause
	}
	if silence < least || longest < wirePause || steps == 1 && isTick(longest, longestEnd) {
		return 0
	}
	return time.Duration(longest)
}

// isTick reports whether a step in time may be just the next value of a coarse clock.
func isTick(step, now int64) bool {
	switch time.Duration(step) {
	case time.Second / 10, time.Second, time.Minute:
		return now%step == 0
	}
	return false
}
