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

// digitsLimit is the least number that has more than three digits.
const digitsLimit = 1000

// These spread the decades, and the histograms, over shared.found. Any values
// give the same counts.
const (
	decadeSpread    = 90
	histogramSpread = 1237
)

// add takes a number that tells this histogram from others.
func (h *Histogram) add(d time.Duration, all *shared, id int) {
	micros := text.Micros(d)
	h.Count++
	h.Max = max(h.Max, micros)

	step := int64(1)
	for micros >= digitsLimit*step {
		step *= 10
	}
	digits := (micros + step/2) / step
	rounded := digits * step

	hash := uint64(digits + step*decadeSpread + int64(id)*histogramSpread)
	found := &all.found[hash%uint64(len(all.found))]
	isStillThere := int(*found) < len(h.Buckets) && h.Buckets[*found].Micros == rounded
	if !isStillThere {
		*found = uint16(h.place(rounded, all))
	}
	h.Buckets[*found].Count++
}

// place returns the bucket for a rounded latency. There are fewer than 2^14 of those.
func (h *Histogram) place(micros int64, all *shared) int {
	byLatency := func(b Bucket, micros int64) int { return cmp.Compare(b.Micros, micros) }
	at, exists := slices.BinarySearchFunc(h.Buckets, micros, byLatency)
	mayGrow := all.buckets < maxBuckets || len(h.Buckets) == 0
	if !exists && mayGrow {
		h.Buckets = slices.Insert(h.Buckets, at, Bucket{Micros: micros})
		all.buckets++
	}
	return min(at, len(h.Buckets)-1)
}

// Percentile returns the latency that this share of the replies did not exceed.
func (h *Histogram) Percentile(share float64) int64 {
	rank := int64(math.Ceil(share * float64(h.Count)))
	allButLast := h.Buckets[:max(0, len(h.Buckets)-1)]
	for _, b := range allButLast {
		rank -= b.Count
		if rank <= 0 {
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
