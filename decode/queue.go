package decode

// queue is a first-in, first-out list that reuses its memory.
type queue struct {
	ring       []*Frame // its length is a power of two, so that a mask wraps an index
	head, size int
}

func (q *queue) len() int { return q.size }

func (q *queue) at(i int) *Frame { return q.ring[(q.head+i)&(len(q.ring)-1)] }

func (q *queue) first() *Frame {
	if q.size == 0 {
		return nil
	}
	return q.ring[q.head]
}

func (q *queue) pop() *Frame {
	f := q.ring[q.head]
	q.head = (q.head + 1) & (len(q.ring) - 1)
	q.size--
	return f
}

func (q *queue) push(f *Frame) {
	const firstSize = 16
	if q.size == len(q.ring) {
		ring := make([]*Frame, max(firstSize, 2*q.size))
		for i := range q.size {
			ring[i] = q.at(i)
		}
		q.ring, q.head = ring, 0
	}
	q.ring[(q.head+q.size)&(len(q.ring)-1)] = f
	q.size++
}
