package pipeline

import (
	"context"
	"io"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/input/source"
)

// frames gives the frames that the input so far completes, and then nil.
type frames interface {
	Next() *decode.Frame
}

// feed is the first two stages: the inputs and the decoder.
type feed interface {
	// read takes in more input, and returns the chunk with which that begins.
	// The chunk has no bus if there is nothing to tell of one. After an error,
	// which is io.EOF at the end, Next gives all that is left.
	read() (*capture.Chunk, error)
	frames
}

// chunksPerCancelCheck keeps the cost of a chunk low.
const chunksPerCancelCheck = 64

// framer is the feed that reads one chunk at a time.
type framer struct {
	*decode.Decoder
	ctx    context.Context
	inputs *source.Set
	chunk  capture.Chunk
	count  int // of chunks
}

func (f *framer) read() (*capture.Chunk, error) {
	err := f.inputs.Next(&f.chunk)
	if err == nil && f.isCancelled() {
		err = io.EOF
	}
	f.count++
	switch {
	case err != nil:
		f.chunk = capture.Chunk{}
		f.Finish()
	case f.chunk.Bus != nil:
		f.Push(&f.chunk)
	}
	return &f.chunk, err
}

// isCancelled is for files. A live source ends by itself, once it has handed over all that it heard.
func (f *framer) isCancelled() bool {
	isDue := f.chunk.Bus == nil || f.count%chunksPerCancelCheck == 0
	return isDue && !f.inputs.Live() && f.ctx.Err() != nil
}
