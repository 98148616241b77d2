package health

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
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

// shared is what all histograms have together.
type shared struct {
	buckets int
	// found is where each latency's bucket was last time, by a hash. Latencies
	// are too random for a binary search to be quick.
	found [1 << 12]uint16
}

// add takes a number that tells this histogram from others.
func (h *Histogram) add(d time.Duration, all *shared, id int) {
	micros, step := text.Micros(d), int64(1)
	h.Count, h.Max = h.Count+1, max(h.Max, micros)
	for micros >= 1000*step {
		step *= 10
	}
	digits := (micros + step/2) / step
	micros = digits * step
	found := &all.found[uint64(digits+step*90+int64(id)*1237)%uint64(len(all.found))]
	if int(*found) >= len(h.Buckets) || h.Buckets[*found].Micros != micros {
		*found = uint16(h.place(micros, all))
	}
	h.Buckets[*found].Count++
}

// place returns the bucket for a rounded latency. There are fewer than 2^14 of those.
func (h *Histogram) place(micros int64, all *shared) int {
	at, exists := slices.BinarySearchFunc(h.Buckets, micros, func(b Bucket, micros int64) int { return cmp.Compare(b.Micros, micros) })
	if !exists && (all.buckets < maxBuckets || len(h.Buckets) == 0) {
		h.Buckets = slices.Insert(h.Buckets, at, Bucket{Micros: micros})
		all.buckets++
	}
	return min(at, len(h.Buckets)-1)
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

// Text returns a percentile for people, or "" if no latency is known.
func (h *Histogram) Text(share float64) string {
	if h.Count == 0 {
		return ""
	}
	return text.Span(time.Duration(h.Percentile(share)) * time.Microsecond)
}
