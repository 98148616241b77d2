package health

import (
	"math"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/fields"
)

// maxBuckets bounds all histograms together. Past it, a latency counts in the
// next bucket that exists.
const maxBuckets = 1 << 18

// Histogram counts latencies in microseconds, to three significant digits.
type Histogram struct {
	Buckets []Bucket // in order
	Count   int64
	Max     int64
}

// Bucket is how often one latency was seen.
type Bucket struct{ Micros, Count int64 }

func (h *Histogram) add(d time.Duration, buckets *int) {
	micros, step := fields.Micros(d), int64(1)
	h.Count, h.Max = h.Count+1, max(h.Max, micros)
	for micros >= 1000*step {
		step *= 10
	}
	micros = (micros + step/2) / step * step
	at, end := 0, len(h.Buckets)
	for at < end {
		if middle := (at + end) / 2; h.Buckets[middle].Micros < micros {
			at = middle + 1
		} else {
			end = middle
		}
	}
	if (at == len(h.Buckets) || h.Buckets[at].Micros != micros) && (*buckets < maxBuckets || len(h.Buckets) == 0) {
		h.Buckets = slices.Insert(h.Buckets, at, Bucket{Micros: micros})
		*buckets++
	}
	h.Buckets[min(at, len(h.Buckets)-1)].Count++
}

// Percentile returns the latency that this share of the replies did not exceed.
func (h *Histogram) Percentile(share float64) int64 {
	rank := int64(math.Ceil(share * float64(h.Count)))
	for _, b := range h.Buckets[:max(0, len(h.Buckets)-1)] {
		if rank -= b.Count; rank <= 0 {
			return b.Micros
		}
	}
	return h.Max
}
