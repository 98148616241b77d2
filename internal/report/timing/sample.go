package timing

import (
	"math"
	"math/rand/v2"
	"slices"
)

// reservoir keeps an even sample of a stream, and the same one on every run.
type reservoir[T any] struct {
	size, seen int
	items      []T
	random     rand.PCG
}

// place counts an item, and returns where to keep it, or nil.
func (r *reservoir[T]) place() *T {
	r.seen++
	if len(r.items) < r.size {
		r.items = append(r.items, *new(T))
		return &r.items[len(r.items)-1]
	}
	if i := r.random.Uint64() % uint64(r.seen); i < uint64(r.size) {
		return &r.items[i]
	}
	return nil
}

// sample is one figure from each of some cycles, in rising order.
type sample []float64

func sampleOf[T any](items []T, figure func(T) float64) sample {
	s := make(sample, len(items))
	for i, item := range items {
		s[i] = figure(item)
	}
	slices.Sort(s)
	return s
}

func (s sample) median() float64 { return (s[(len(s)-1)/2] + s[len(s)/2]) / 2 }

// typical returns the mean of the middle half. Unlike the median, it does not
// jump by a whole poll when a move ends just before or just after one.
func (s sample) typical() float64 {
	middle := s.middleHalf()
	return middle.sum() / float64(len(middle))
}

func (s sample) middleHalf() sample {
	outer := (len(s) + 1) / 4
	return s[outer : len(s)-outer]
}

func (s sample) sum() (sum float64) {
	for _, x := range s {
		sum += x
	}
	return sum
}

// usual returns the range without the lowest and the highest tenth.
func (s sample) usual() (low, high float64) {
	outer := len(s) / 10
	return s[outer], s[len(s)-1-outer]
}

func (s sample) spread() float64 {
	low, high := s.usual()
	return high - low
}

// A time must change by more than each of these to count.
const (
	leastChange = 0.010 // seconds
	// With few cycles, a spread may be small by chance.
	fewCycles, leastChangeInFew = 3, 0.050
	leastShare                  = 0.02
	jitterFactor                = 2
)

// caution returns by how much more a few cycles must differ than many. The
// factors grow as Student's t does, for about one false change in a thousand.
func caution(a, b sample) float64 {
	factors := [...]float64{2: 8, 3: 3, 4: 2, 5: 1.5, 6: 1.25}
	if n := min(len(a), len(b)); n < len(factors) {
		return factors[n]
	}
	return 1
}

// threshold returns how far apart two runs' times must be to differ.
func threshold(a, b sample) float64 { return thresholdWith(caution(a, b), a, b) }

func thresholdWith(caution float64, a, b sample) float64 {
	jitter := func(s sample) float64 { return s.spread() / math.Sqrt(float64(len(s)-1)) }
	least := leastChange
	if min(len(a), len(b)) <= fewCycles {
		least = leastChangeInFew
	}
	return max(least, leastShare*min(a.typical(), b.typical()), caution*jitterFactor*(jitter(a)+jitter(b)))
}

// mayDiffer reports whether two runs' times are too far apart to be called the same.
func mayDiffer(a, b sample) bool {
	const plainShare = 0.1 // which a user would notice, whatever the jitter
	plain := max(leastChangeInFew, plainShare*min(a.typical(), b.typical()))
	return math.Abs(b.typical()-a.typical()) > min(plain, thresholdWith(1, a, b))
}

// change returns how much longer b is than a, and whether that counts.
func change(a, b sample) (by float64, counts bool) {
	by = b.typical() - a.typical()
	return by, math.Abs(by) > threshold(a, b)
}
