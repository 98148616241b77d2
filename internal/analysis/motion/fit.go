package motion

import "math"

// pair is the counter and the encoder at one moment.
type pair struct {
	counter, encoder float64 // unwrapped, and with the host's writes undone
	slack            float64 // how far the counter may be off, for an axis in motion
	// side is the way that the axis last went, 1 or -1, if that took up any backlash. Otherwise it is 0.
	side   float64
	offset int // pairs with the same number share one
	at     Moment
}

// fit is the line encoder = scale × counter + lead × side + offset, by least squares.
type fit struct {
	scale, lead   float64
	play          float64 // how many counts a pair may be off the line
	hasScale      bool
	usualBacklash float64 // what is allowed for until the pairs show it

	// The inverse of the normal equations, which says how sure the scale and the lead are.
	xx, xs, ss float64
	centre     centre // of the latest offset's pairs
}

// centre is the weighted mean of some pairs.
type centre struct{ weight, counter, side, encoder float64 }

// moments are the weighted sums of products of counter, side and encoder, each about its offset's centre.
type moments struct {
	xx, xs, ss, xe, se, ee float64
	spare                  int // the sharp pairs, but for one of each offset
	last                   centre
}

func momentsOf(pairs []pair, weigh func(*pair) float64) (m moments) {
	for first, end := 0, 0; first < len(pairs); first = end {
		var c centre
		sharp := 0
		for end = first; end < len(pairs) && pairs[end].offset == pairs[first].offset; end++ {
			p := &pairs[end]
			w := weigh(p)
			c = centre{c.weight + w, c.counter + w*p.counter, c.side + w*p.side, c.encoder + w*p.encoder}
			if w > 0.5 {
				sharp++
			}
		}
		c.counter, c.side, c.encoder = c.counter/c.weight, c.side/c.weight, c.encoder/c.weight
		for i := first; i < end; i++ {
			p := &pairs[i]
			w, x, s, e := weigh(p), p.counter-c.counter, p.side-c.side, p.encoder-c.encoder
			m.xx, m.xs, m.ss = m.xx+w*x*x, m.xs+w*x*s, m.ss+w*s*s
			m.xe, m.se, m.ee = m.xe+w*x*e, m.se+w*s*e, m.ee+w*e*e
		}
		m.spare, m.last = m.spare+max(0, sharp-1), c
	}
	return m
}

// student is how many deviations the next pair may be off, but for one time in a
// thousand, by how many pairs were spare when the deviation was worked out.
var student = [...]float64{infinity, 637, 32, 13, 8.6, 6.9, 6, 5.4, 5, 4.8, 4.6}

// playOf returns the play that some squared residuals show, in counts.
func playOf(squares, scale float64, spare int) float64 {
	if spare <= 0 || scale == 0 {
		return infinity
	}
	deviation := max(math.Sqrt(max(0, squares)/float64(spare))/math.Abs(scale), 1)
	return student[min(spare, len(student)-1)] * deviation
}

// weight returns that of a pair whose counter may be off.
func (f *fit) weight(slack float64) float64 { return 1 / (1 + slack*slack/(f.play*f.play)) }

// slackOf returns how far a pair may be off for what is known of it, in counts.
func (f *fit) slackOf(p *pair) float64 {
	if p.side != 0 {
		return p.slack
	}
	return p.slack + f.backlash() // all of it, since such pairs may be off together
}

// backlash returns the most that the pairs allow, in counts.
func (f *fit) backlash() float64 {
	if !f.follows() {
		return f.usualBacklash
	}
	return 2 * (math.Abs(f.lead/f.scale) + f.play*math.Sqrt(f.ss))
}

// follows reports whether the encoder is known to turn with the motor.
func (f *fit) follows() bool {
	return f.hasScale && math.Abs(f.scale) > 4*quantum*math.Sqrt(f.xx)
}

// learn fits the line anew. No rotor has more than the most play.
func (f *fit) learn(pairs []pair, mostPlay float64) {
	f.usualBacklash = usualBacklash * mostPlay
	if f.play == 0 {
		f.play = mostPlay
	}
	// What a line with no backlash leaves over is no less than the noise.
	plain := momentsOf(pairs, func(p *pair) float64 { return f.weight(p.slack) })
	play := mostPlay
	if plain.xx > 0 {
		play = min(play, playOf(plain.ee-plain.xe*plain.xe/plain.xx, plain.xe/plain.xx, plain.spare-1))
	}
	f.play = max(leastPlay, play)
	f.solve(pairs)
	if m := f.solve(pairs); f.hasScale { // again, now that the backlash is known better
		f.play = max(leastPlay, min(play, playOf(m.ee-f.scale*m.xe-f.lead*m.se, f.scale, m.spare-2)))
	}
}

func (f *fit) solve(pairs []pair) moments {
	m := momentsOf(pairs, func(p *pair) float64 { return f.weight(f.slackOf(p)) })
	f.centre = m.last
	// Where the pairs say nothing of the backlash, it is still no more than the usual.
	prior := 2 * f.play / f.usualBacklash
	ss := m.ss + prior*prior
	determinant := m.xx*ss - m.xs*m.xs
	if isKnownWithinHalf := 4*f.play*f.play*ss < determinant; isKnownWithinHalf {
		f.xx, f.xs, f.ss = ss/determinant, -m.xs/determinant, m.xx/determinant
		f.scale, f.lead, f.hasScale = f.xx*m.xe+f.xs*m.se, f.xs*m.xe+f.ss*m.se, true
	}
	return m
}

// doubt returns by how many counts the line may be off at a pair.
func (f *fit) doubt(counter, side float64) float64 {
	x, s := counter-f.centre.counter, side-f.centre.side
	return f.play * math.Sqrt(1+1/f.centre.weight+max(0, f.xx*x*x+2*f.xs*x*s+f.ss*s*s))
}

// holds reports whether a pair lies on the line of the latest offset.
func (f *fit) holds(p *pair) bool {
	moved, turned := p.counter-f.centre.counter, p.encoder-f.centre.encoder
	if !f.hasScale { // only an encoder that turns while the counter does not can be told
		return math.Abs(moved) > f.play || math.Abs(turned) <= finestScale*(math.Abs(moved)+f.play)+p.slack+f.usualBacklash
	}
	off := turned - f.scale*moved - f.lead*(p.side-f.centre.side)
	return math.Abs(off) <= math.Abs(f.scale)*(f.doubt(p.counter, p.side)+f.slackOf(p))+2*quantum
}

// jump returns by how many counts the offset changed between two pairs, or 0 if the scale does not tell.
func (f *fit) jump(p, q *pair) float64 {
	if !f.follows() {
		return 0
	}
	return (q.encoder-p.encoder-f.lead*(q.side-p.side))/f.scale - (q.counter - p.counter)
}
