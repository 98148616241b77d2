package motion

import "math"

// Interval is a quantity that lies between two bounds, of which either may be infinite.
type Interval struct{ Least, Most float64 }

var infinity = math.Inf(1)

// What is unknown: of any sign, and not negative.
var (
	Anywhere  = Interval{-infinity, infinity}
	AnyAmount = Interval{0, infinity}
)

// Exactly returns a quantity that is known.
func Exactly(x float64) Interval { return Interval{x, x} }

// Contains reports whether the quantity may be x.
func (i Interval) Contains(x float64) bool { return i.Least <= x && x <= i.Most }

// IsExact reports whether the quantity is known.
func (i Interval) IsExact() bool { return i.Least == i.Most }

func (i Interval) isEmpty() bool { return i.Least > i.Most }

func (i Interval) middle() float64 { return (i.Least + i.Most) / 2 }

func (i Interval) plus(x float64) Interval { return Interval{i.Least + x, i.Most + x} }

func (i Interval) widened(by float64) Interval { return Interval{i.Least - by, i.Most + by} }

// to returns the interval stretched to hold x.
func (i Interval) to(x float64) Interval { return Interval{min(i.Least, x), max(i.Most, x)} }

func (i Interval) within(other Interval) Interval {
	return Interval{max(i.Least, other.Least), min(i.Most, other.Most)}
}

func (i Interval) meets(other Interval) bool { return i.Least <= other.Most && other.Least <= i.Most }

// distanceTo returns how far x is from the quantity.
func (i Interval) distanceTo(x float64) Interval {
	return Interval{max(0, i.Least-x, x-i.Most), max(i.Most-x, x-i.Least)}
}

// product multiplies two amounts. Nothing times infinity is nothing.
func product(x, y float64) float64 {
	if x == 0 || y == 0 {
		return 0
	}
	return x * y
}

func sign(x float64) float64 {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return 0
}
