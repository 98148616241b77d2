// Package export writes rows as a table, CSV, JSON Lines or pcapng packets.
//
// Text from the bus stays text: no output can hold a terminal escape, and no
// CSV cell can act as a formula. docs/reference.md lists the fields.
package export

import (
	"io"

	"github.com/tmclsniff/tmclsniff/dissect"
)

// Writer writes rows in one format. It buffers them until Flush.
type Writer interface {
	Write(*dissect.Row) error
	Flush() error
}

const flushSize = 64 << 10

// buffer passes on whole rows, many at a time.
type buffer struct {
	out   io.Writer
	bytes []byte
}

// keep takes the buffer back with a row appended.
func (b *buffer) keep(bytes []byte) error {
	b.bytes = bytes
	if len(bytes) < flushSize {
		return nil
	}
	return b.Flush()
}

func (b *buffer) Flush() error {
	if len(b.bytes) == 0 {
		return nil
	}
	_, err := b.out.Write(b.bytes)
	b.bytes = b.bytes[:0]
	return err
}
