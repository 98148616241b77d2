package pipeline

import (
	"runtime"
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/relay"
	"github.com/tmclsniff/tmclsniff/internal/output/rows"
)

// Each batch wakes the other core, but larger ones fall out of its cache.
const (
	batchExchanges = 512
	batchChunks    = 4 * batchExchanges // if they hold few frames
)

// mayDecodeAhead reports whether there is a second core, the input is worth it,
// and nothing needs a frame for longer than its exchange's row.
func (p *Pipeline) mayDecodeAhead() bool {
	return runtime.GOMAXPROCS(0) > 1 && p.inputs.IsLarge() && p.rows.wantsOnlyExchanges()
}

// ahead is a feed that runs another in a goroutine of its own, a batch of chunks at a time.
type ahead struct {
	batches *relay.Relay[batch]
	left    []exchange // of the latest batch
}

// batch is what the decoder has found in some chunks.
type batch struct {
	first     capture.Chunk // only its bus, and only if that is new
	exchanges []exchange
	bytes     rows.Store
	err       error // that ended the input after them
}

// exchange is a frame with the reply that is joined to it.
type exchange struct {
	frame, reply decode.Frame
}

func decodeAhead(input feed) *ahead {
	filler := &batchFiller{input: input, known: map[*capture.Bus]bool{}}
	return &ahead{batches: relay.Start(filler.fill)}
}

func (a *ahead) stop() { a.batches.Stop() }

func (a *ahead) read() (*capture.Chunk, error) {
	b := a.batches.Next(nil)
	a.left = b.exchanges
	return &b.first, b.err
}

func (a *ahead) Next() *decode.Frame {
	if len(a.left) == 0 {
		return nil
	}
	e := &a.left[0]
	a.left = a.left[1:]
	if e.frame.Reply != nil {
		e.frame.Reply = &e.reply // the batch may have moved as it grew
	}
	return &e.frame
}

type batchFiller struct {
	input  feed
	newBus *capture.Bus // whose first chunk has been read, and begins the next batch
	latest *capture.Bus
	known  map[*capture.Bus]bool
}

func (f *batchFiller) fill(into *batch) (isLast bool) {
	// It works on a copy, since writing beside what the other core reads would slow both down.
	b := batch{exchanges: into.exchanges[:0], bytes: into.bytes[:0]}
	b.exchanges = slices.Grow(b.exchanges, 2*batchExchanges) // the last chunk may hold many
	b.first.Bus, f.newBus = f.newBus, nil
	b.addAll(f.input)
	for range batchChunks {
		var chunk *capture.Chunk
		chunk, b.err = f.input.read()
		if chunk.Bus != nil && f.isNew(chunk.Bus) {
			f.newBus = chunk.Bus
			break
		}
		b.addAll(f.input)
		if chunk.Bus == nil || len(b.exchanges) >= batchExchanges {
			break
		}
	}
	*into = b
	return b.err != nil
}

func (f *batchFiller) isNew(bus *capture.Bus) bool {
	isNew := bus != f.latest && !f.known[bus]
	if isNew {
		f.known[bus] = true
	}
	f.latest = bus
	return isNew
}

func (b *batch) addAll(decoded frames) {
	for frame := decoded.Next(); frame != nil; frame = decoded.Next() {
		if frame.Pairing == decode.Joined {
			continue // it is copied with its request
		}
		n := len(b.exchanges)
		b.exchanges = slices.Grow(b.exchanges, 1)[:n+1] // append would clear what is overwritten anyway
		e := &b.exchanges[n]
		b.bytes.CopyFrame(&e.frame, frame)
		if frame.Reply != nil {
			e.frame.Reply = b.bytes.CopyFrame(&e.reply, frame.Reply)
		}
	}
}
