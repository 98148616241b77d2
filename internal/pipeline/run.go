package pipeline

import (
	"errors"
	"io"
	"iter"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/dissect"
)

// chunksPerTick keeps the cost of a chunk low.
const chunksPerTick = 256

var errReadTwice = errors.New("this capture has been read already, and its inputs pass only once\n" +
	"Open it again, or set Options.OnMove and Options.OnFinding to get everything from one pass over Rows")

// Rows yields the rows in order, each good until the next. If an input failed,
// all that could be read comes first and the error last. A second pass yields only an error.
func (p *Pipeline) Rows() iter.Seq2[*dissect.Row, error] {
	return func(yield func(*dissect.Row, error) bool) {
		if p.hasBegun {
			yield(nil, errReadTwice)
			return
		}
		p.hasBegun = true
		stopped := false
		err := p.run(func(r *dissect.Row) bool {
			stopped = stopped || !yield(r, nil)
			return !stopped
		})
		p.rows.analysis.Finish()
		wasLeftEarly := p.rows.ended || p.ctx.Err() != nil
		p.isComplete = err == nil && (p.Live() || !wasLeftEarly)
		if p.announcer != nil {
			p.announcer.finish()
		}
		if err != nil && !stopped {
			yield(nil, err)
		}
	}
}

// HasBegun reports whether the pass over Rows has begun.
func (p *Pipeline) HasBegun() bool { return p.hasBegun }

// IsComplete reports whether that pass has read all that there was, with no
// error. A live bus has no end but the one that the caller chooses.
func (p *Pipeline) IsComplete() bool { return p.isComplete }

// run feeds the stages until the inputs end or no more rows are wanted.
func (p *Pipeline) run(yield func(*dissect.Row) bool) error {
	var input feed = &framer{Decoder: p.rows.decoder, ctx: p.ctx, inputs: p.inputs}
	if p.mayDecodeAhead() {
		ahead := decodeAhead(input)
		defer ahead.stop()
		input = ahead
	}
	for count := 1; ; count++ {
		chunk, inputErr := input.read()
		err := p.rows.take(chunk, input, yield)
		isLast := inputErr != nil || p.rows.ended
		if err == nil && p.recorded != nil {
			err = p.record(chunk, isLast)
		}
		tickIsDue := chunk.Bus == nil || count%chunksPerTick == 0
		if err == nil && tickIsDue {
			err = p.tick()
		}
		switch {
		case err != nil || p.rows.ended:
			return err
		case inputErr != nil:
			return p.end(inputErr)
		}
	}
}

func (p *Pipeline) tick() error {
	if p.announcer != nil && p.Live() {
		p.announcer.tick()
	}
	if p.options.Tick == nil {
		return nil
	}
	return p.options.Tick()
}

// record takes a chunk through the stages that the recording has to itself.
func (p *Pipeline) record(chunk *capture.Chunk, isLast bool) error {
	decoder := p.recorded.decoder
	if chunk.Bus != nil {
		decoder.Push(chunk)
	}
	if isLast {
		decoder.Finish()
	}
	return p.recorded.take(chunk, decoder, func(*dissect.Row) bool { return true })
}

// end returns what to report of inputs that have ended with an error, or with io.EOF.
func (p *Pipeline) end(inputErr error) error {
	if inputErr != io.EOF {
		return inputErr
	}
	p.hintAtBuses()
	if hint := p.settings.machine.strangers(p.rows.analysis.Machine.Buses); hint != "" {
		p.options.Notice(hint)
	}
	return p.settings.checkBuses(p.inputs.BusNames())
}
