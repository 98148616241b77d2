package decode

// queue is a first-in, first-out list that reuses its memory.
type queue struct {
	ring       []*Frame // its length is a power of two
	head, size int
}

func (q *queue) len() int { return q.size }

// place returns where in the ring item i lies.
func (q *queue) place(i int) int { return (q.head + i) & (len(q.ring) - 1) }

func (q *queue) at(i int) *Frame { return q.ring[q.place(i)] }

func (q *queue) first() *Frame {
	if q.size == 0 {
		return nil
	}
	return q.ring[q.head]
}

func (q *queue) pop() *Frame {
	f := q.ring[q.head]
	q.head = q.place(1)
	q.size--
	return f
}

func (q *queue) push(f *Frame) {
	if q.size == len(q.ring) {
		q.grow()
	}
	q.ring[q.place(q.size)] = f
	q.size++
}

func (q *queue) grow() {
	const firstSize = 16
	ring := make([]*Frame, max(firstSize, 2*q.size))
	for i := range q.size {
		ring[i] = q.at(i)
	}
	q.ring = ring
	q.head = 0
}
