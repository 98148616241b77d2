package testkit

import (
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/pipeline"
	"github.com/tmclsniff/tmclsniff/internal/sim"
)

// Analyse feeds a file to an analysis, and each row to onRow if that is not nil.
// The model may be empty.
func Analyse(t testing.TB, a *analysis.Analysis, path, model string, onRow func(*dissect.Row) error) {
	t.Helper()
	c, err := pipeline.Open(t.Context(), a, pipeline.Options{Modules: strings.Fields(model)}, path)
	Check(t, err)
	for row, err := range c.Rows() {
		Check(t, err)
		if onRow != nil {
			Check(t, onRow(row))
		}
	}
	Check(t, c.Close())
}

// Story saves a recording with times, from steps with ";" between. A step is one of:
//
//	GAP 1, 0 = 500       a request to address 1, and the value in its reply
//	SAP 6, 0, 100        a request that is accepted
//	SAP 6, 0, 999 ! 4    one that draws this status
//	MST 0 ?              one that draws no reply
//	late 100             the status of a late reply to that
//	7: MST 0             any of these to another address
//	reached 5            the event that these motors are in position
//	2s                   a pause
//	gap                  a gap in the capture
func Story(t testing.TB, steps string) string {
	t.Helper()
	s := story{t: t}
	for step := range strings.SplitSeq(steps, ";") {
		step = strings.TrimSpace(step)
		if step != "" {
			s.tell(step)
		}
	}
	return Pcapng(t, s.frames, false)
}

type story struct {
	t          testing.TB
	frames     []sim.Frame
	now        time.Duration
	unanswered decode.Instruction
}

const storyHost = 2

func (s *story) tell(step string) {
	address := uint8(1)
	if before, rest, found := strings.Cut(step, ": "); found {
		address, step = uint8(s.number(before)), rest
	}
	word, operand, _ := strings.Cut(step, " ")
	if pause, err := time.ParseDuration(step); err == nil {
		s.now += pause
		return
	}
	switch word {
	case "gap":
		s.frames = append(s.frames, sim.Frame{Nanos: int64(s.now), Kind: "gap"})
	case "late":
		s.reply(address, s.number(operand), s.unanswered.Opcode, s.unanswered.Value)
	case "reached":
		s.reply(address, int32(decode.Delayed), decode.RequestEvent, s.number(operand))
	default:
		s.exchange(address, step)
	}
}

func (s *story) exchange(address uint8, step string) {
	step, isUnanswered := strings.CutSuffix(step, " ?")
	step, status, isRefused := strings.Cut(step, " ! ")
	step, result, hasResult := strings.Cut(step, " = ")
	request, err := decode.ParseInstruction(step)
	Check(s.t, err)
	s.put(capture.TX, request.Serial(address))
	switch {
	case isUnanswered:
		s.unanswered = request
		s.now += 2 * decode.DefaultReplyTimeout
	case isRefused:
		s.reply(address, s.number(status), request.Opcode, 0)
	case hasResult:
		s.reply(address, int32(decode.OK), request.Opcode, s.number(result))
	default:
		s.reply(address, int32(decode.OK), request.Opcode, request.Value)
	}
}

func (s *story) reply(address uint8, status int32, opcode decode.Opcode, value int32) {
	// A reply has the layout of a request.
	reply := decode.Instruction{Opcode: decode.Opcode(address), Type: uint8(status), Motor: uint8(opcode), Value: value}
	s.put(capture.RX, reply.Serial(storyHost))
}

func (s *story) put(direction capture.Direction, frame [decode.FrameSize]byte) {
	s.now += 2 * time.Millisecond
	s.frames = append(s.frames, sim.Frame{Nanos: int64(s.now), Direction: direction, Bytes: frame[:]})
}

func (s *story) number(text string) int32 {
	n, err := strconv.ParseInt(text, 0, 64)
	Check(s.t, err)
	return int32(n)
}
